package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.interpreter.failure.ExpectedFailureException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/**
 * How a test of a suite has ended. The terminal, the XML and the report all count by its {@link
 * #status}.
 *
 * @param id as its runner names it, such as pytest's node id
 * @param names its path in the tree of files, classes and functions
 * @param failure none if it has passed, and a {@link TestAbortedException} if it was skipped
 * @param outsideTest whether the failure comes from collection, set-up or tear-down
 */
public record TestResult(
    String id,
    List<String> names,
    Duration duration,
    Optional<Throwable> failure,
    boolean outsideTest) {
  private static final List<String> SESSION = List.of("session");

  /** An outcome as pytest names it. */
  public enum Status {
    FAILED,
    PASSED,
    SKIPPED,
    XFAILED,
    ERROR;

    /** Whether it fails the run. */
    public boolean isRed() {
      return this == FAILED || this == ERROR;
    }
  }

  /** For a failure or skip of a whole session, which belongs to none of its tests. */
  public static TestResult ofSession(Throwable reason) {
    return new TestResult("session", SESSION, Duration.ZERO, Optional.of(reason), true);
  }

  /** Whether it belongs to a whole session, and to none of its tests. */
  public boolean isOfSession() {
    return names.equals(SESSION);
  }

  /** A crash and a limit, which pytest does not know, are errors. */
  public Status status() {
    Throwable thrown = failure.orElse(null);
    if (thrown == null) {
      return Status.PASSED;
    } else if (thrown instanceof TestAbortedException) {
      return thrown instanceof ExpectedFailureException ? Status.XFAILED : Status.SKIPPED;
    }
    return !outsideTest && (thrown instanceof AssertionError || thrown instanceof PythonException)
        ? Status.FAILED
        : Status.ERROR;
  }
}
