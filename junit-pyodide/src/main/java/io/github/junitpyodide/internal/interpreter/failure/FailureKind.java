package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import org.opentest4j.TestAbortedException;

/** The kinds of {@link Failure}. */
public enum FailureKind {
  /** An assertion failed, or a test passed that was expected to fail. */
  ASSERTION("AssertionFailedError"),
  /** Python raised an exception that is neither a failed assertion nor a skip. */
  EXCEPTION("PythonException"),
  /** The test was skipped, or failed as expected. */
  SKIP("TestAbortedException"),
  /** The interpreter died. */
  CRASH("PyodideCrashException"),
  /** Python was stopped, because it ran past a limit or its thread was interrupted. */
  LIMIT("PyodideLimitException"),
  /** The test could not start, because of its settings, its packages or the machine. */
  SETUP("PyodideSetupException"),
  /** The guest refused a value or a binding that Java asked for. */
  REFUSAL("IllegalArgumentException"),
  /** The user stopped a run of the command line. */
  INTERRUPT("RunInterruptedException"),
  /** Anything else went wrong. For example, pytest ended with a status that no test explains. */
  OTHER("IllegalStateException");

  /** The name that JUnit XML gives as the type of such a failure. */
  final String typeName;

  FailureKind(String typeName) {
    this.typeName = typeName;
  }

  /** Classifies an exception that a lower layer or the user's Java code has thrown. */
  public static FailureKind of(Throwable thrown) {
    if (thrown instanceof AssertionError) {
      return ASSERTION;
    } else if (thrown instanceof PythonException) {
      return EXCEPTION;
    } else if (thrown instanceof TestAbortedException) {
      return SKIP;
    } else if (thrown instanceof PyodideCrashException) {
      return CRASH;
    } else if (thrown instanceof PyodideLimitException) {
      return LIMIT;
    }
    return thrown instanceof PyodideSetupException ? SETUP : OTHER;
  }
}
