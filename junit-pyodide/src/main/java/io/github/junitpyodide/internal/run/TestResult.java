package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PythonException;
import java.time.Duration;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/**
 * How a test of a suite has ended.
 *
 * @param failure none if it has passed, and a {@link TestAbortedException} if it was skipped
 * @param outsideTest whether that comes from collection, set-up or tear-down
 */
public record TestResult(
    String id, Duration duration, Optional<Throwable> failure, boolean outsideTest) {
  /** What the message of an expected failure starts with, here and in {@code outcomes.py}. */
  public static final String EXPECTED = "Expected failure";

  /** An outcome as pytest names it. */
  public enum Kind {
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

  /** For what never got as far as the test's own code. */
  public static TestResult without(String id, Throwable reason) {
    return new TestResult(id, Duration.ZERO, Optional.of(reason), true);
  }

  /** A crash and a limit, which pytest does not know, are errors. */
  public Kind kind() {
    Throwable thrown = failure.orElse(null);
    if (thrown == null) {
      return Kind.PASSED;
    } else if (thrown instanceof TestAbortedException) {
      return String.valueOf(thrown.getMessage()).startsWith(EXPECTED) ? Kind.XFAILED : Kind.SKIPPED;
    }
    return !outsideTest && (thrown instanceof AssertionError || thrown instanceof PythonException)
        ? Kind.FAILED
        : Kind.ERROR;
  }
}
