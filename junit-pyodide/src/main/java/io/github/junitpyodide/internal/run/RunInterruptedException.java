package io.github.junitpyodide.internal.run;

/** Fails the test or session during which the user has stopped a run. */
public final class RunInterruptedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RunInterruptedException() {
    super("KeyboardInterrupt: the run was stopped here");
  }
}
