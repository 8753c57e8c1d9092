package io.github.junitpyodide.internal.run.suite;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A collected test that is ready to run.
 *
 * @param source the host's file that the test's file was copied from, if there is one
 */
public record CollectedTest(SuiteItem item, Optional<Path> source, Execution execution) {
  /** Runs a test, or waits for the interpreter that runs it. */
  public interface Execution {
    /** Returns the test's result. A failure of the test is in the result, and is not thrown. */
    TestResult run() throws InterruptedException;
  }
}
