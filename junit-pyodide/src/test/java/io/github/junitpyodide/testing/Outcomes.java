package io.github.junitpyodide.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.Execution;

/** How the tests of a fixture ended. A test is found by its display name, without parameters. */
public final class Outcomes {
  private final List<Execution> executions;

  Outcomes(EngineExecutionResults results) {
    executions = results.allEvents().executions().list();
  }

  /**
   * Returns "passed", "failed", "aborted" or "skipped" for each test, by its path of names below
   * the class. A container is included only if it did not pass.
   */
  public Map<String, String> statuses() {
    Map<String, String> statuses = new LinkedHashMap<>();
    for (Execution execution : executions) {
      if (execution.getTestDescriptor().isTest() || !status(execution).equals("passed")) {
        statuses.put(path(execution.getTestDescriptor()), status(execution));
      }
    }
    return statuses;
  }

  /** Asserts that the named tests passed. */
  public void assertPassed(String... names) {
    for (String name : names) {
      assertPassed(find(name));
    }
  }

  /** Asserts that exactly {@code count} tests ran, and that they and their containers passed. */
  public void assertAllPassed(int count) {
    executions.forEach(this::assertPassed);
    assertThat(executions).filteredOn(each -> each.getTestDescriptor().isTest()).hasSize(count);
  }

  private void assertPassed(Execution execution) {
    if (!status(execution).equals("passed")) {
      throw new AssertionError(
          path(execution.getTestDescriptor()) + " has " + status(execution),
          thrown(execution).orElse(null));
    }
  }

  /**
   * Asserts that a test or container ended with exactly this class of exception, and returns the
   * exception.
   */
  public <T extends Throwable> T failure(String name, Class<T> type) {
    Throwable thrown =
        thrown(find(name))
            .orElseThrow(() -> new AssertionError(name + " has " + status(find(name))));
    assertThat(thrown).isExactlyInstanceOf(type);
    return type.cast(thrown);
  }

  public List<Throwable> failures() {
    return executions.stream()
        .filter(each -> status(each).equals("failed"))
        .flatMap(each -> thrown(each).stream())
        .toList();
  }

  public String skipReason(String name) {
    return find(name).getTerminationInfo().getSkipReason();
  }

  public TestDescriptor descriptor(String name) {
    return find(name).getTestDescriptor();
  }

  private Execution find(String name) {
    List<Execution> found =
        executions.stream()
            .filter(each -> ("/" + path(each.getTestDescriptor())).endsWith("/" + name))
            .toList();
    assertThat(found).as("%s among %s", name, statuses()).hasSize(1);
    return found.get(0);
  }

  private static Optional<Throwable> thrown(Execution execution) {
    return execution.getTerminationInfo().skipped()
        ? Optional.empty()
        : execution.getTerminationInfo().getExecutionResult().getThrowable();
  }

  private static String status(Execution execution) {
    if (execution.getTerminationInfo().skipped()) {
      return "skipped";
    }
    TestExecutionResult.Status status =
        execution.getTerminationInfo().getExecutionResult().getStatus();
    return status == TestExecutionResult.Status.SUCCESSFUL
        ? "passed"
        : status.name().toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the names below the class, joined by slashes, or "class" for the fixture's class
   * itself. Parents are found by their unique ids, because JUnit drops a descriptor's parent after
   * the run.
   */
  private String path(TestDescriptor descriptor) {
    List<String> names =
        executions.stream()
            .map(Execution::getTestDescriptor)
            .filter(
                each ->
                    each.getUniqueId().getSegments().size() > 2
                        && descriptor.getUniqueId().hasPrefix(each.getUniqueId()))
            .sorted(Comparator.comparingInt(each -> each.getUniqueId().getSegments().size()))
            .map(each -> each.getDisplayName().replaceFirst("^(\\w+)\\([\\w, \\[\\]]*\\)$", "$1"))
            .toList();
    return names.isEmpty()
        ? descriptor.isRoot() && descriptor.getUniqueId().getSegments().size() == 1
            ? "engine"
            : "class"
        : String.join("/", names);
  }
}
