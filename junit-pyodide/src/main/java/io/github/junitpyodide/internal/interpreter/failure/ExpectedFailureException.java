package io.github.junitpyodide.internal.interpreter.failure;

import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** A test has failed as its author expects. JUnit counts it as skipped, and pytest as xfailed. */
public final class ExpectedFailureException extends TestAbortedException {
  private static final long serialVersionUID = 1L;

  public ExpectedFailureException(String reason, @Nullable Throwable cause) {
    super(reason.isEmpty() ? "Expected failure" : "Expected failure: " + reason, cause);
  }
}
