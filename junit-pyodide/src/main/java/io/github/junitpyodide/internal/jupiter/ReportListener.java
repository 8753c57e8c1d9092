package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.report.ReportEntry;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.store.Namespace;
import org.junit.platform.engine.support.store.NamespacedHierarchicalStore;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/**
 * Writes the report when a test plan ends. An extension could not do this alone, because JUnit
 * calls none for a skipped class, or for a parameterized test whose source fails.
 */
final class ReportListener implements TestExecutionListener {
  private static final Namespace NAMESPACE = Namespace.create(ReportNotes.class);

  private final NamespacedHierarchicalStore<Namespace> sessionStore;
  private final Progress progress = new Progress();
  private final long since = System.currentTimeMillis();
  private final Map<String, Long> starts = new ConcurrentHashMap<>();
  private final Map<String, ReportEntry> results = new ConcurrentHashMap<>();
  private ReportNotes notes = new ReportNotes(null);

  ReportListener(NamespacedHierarchicalStore<Namespace> sessionStore) {
    this.sessionStore = sessionStore;
  }

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    List<String> classes = new ArrayList<>();
    for (TestIdentifier engine : plan.getRoots()) {
      for (TestIdentifier child : plan.getChildren(engine)) {
        classes.add(child.getUniqueId());
      }
    }

    notes = new ReportNotes(classes.size() == 1 ? classes.get(0) : null);

    sessionStore.put(NAMESPACE, ReportNotes.class, notes);
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    starts.put(test.getUniqueId(), System.nanoTime());
  }

  @Override
  public void executionSkipped(TestIdentifier test, @Nullable String reason) {
    results.put(
        test.getUniqueId(), ReportEntry.of(Outcome.SKIPPED, 0, reason == null ? "" : reason));
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    Long start = starts.remove(test.getUniqueId());
    long millis = start == null ? 0 : TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    if (!notes.usingPyodide.isEmpty()) {
      results.put(test.getUniqueId(), entryOf(test.getUniqueId(), result, millis));
    }
  }

  /**
   * Returns the entry for a test that has ended. JUnit decides whether the test is red, since a
   * tear-down or another extension can change what happened in Python. The kind of failure, and the
   * exact outcome of a suite's test, come from the extensions' notes.
   */
  private ReportEntry entryOf(String uniqueId, TestExecutionResult result, long millis) {
    Outcome outcome = Outcome.PASSED;
    FailureKind kind = null;
    String detail = "";
    if (result.getStatus() != TestExecutionResult.Status.SUCCESSFUL) {
      boolean isSkip = result.getStatus() == TestExecutionResult.Status.ABORTED;
      Throwable thrown = result.getThrowable().orElse(null);
      if (thrown != null) {
        kind =
            notes
                .takeFailure(uniqueId, thrown)
                .map(Failure::kind)
                .orElseGet(() -> FailureKind.of(thrown));
        detail = ReportedTrace.of(thrown, isSkip);
      }
      outcome =
          isSkip ? Outcome.SKIPPED : kind == FailureKind.ASSERTION ? Outcome.FAILED : Outcome.ERROR;
    }
    // For JUnit every exception is an error, and for pytest only one outside the test.
    TestResult ofSuite = notes.suiteTests.get(uniqueId);
    if (ofSuite != null
        && (outcome == ofSuite.outcome().basic()
            || (outcome.isRed() && ofSuite.outcome().isRed()))) {
      return RunReport.entryOf(ofSuite, millis, detail);
    }
    return ReportEntry.of(outcome, kind, millis, detail);
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    try {
      if (!notes.usingPyodide.isEmpty()) {
        ConfigurationParameters parameters = plan.getConfigurationParameters();
        RunReport.write(
            new ReportRows(plan, notes, results).collect(),
            new Configuration(parameters::get, parameters::keySet),
            Path.of(""),
            since,
            // Gradle's own XML has one name for a method in all cells, and JUnit cannot rename it.
            BuildTool.current() == BuildTool.GRADLE,
            progress);
      }
    } finally {
      sessionStore.remove(NAMESPACE, ReportNotes.class);
      notes = new ReportNotes(null);
      results.clear();
    }
  }
}
