package io.github.junitpyodide.internal.run.suite;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A collected test that is ready to run.
 *
 * @param source its file on the host, if it was copied from one
 */
public record CollectedTest(SuiteItem item, Optional<Path> source, Execution execution) {
  /** Runs a test, or waits for the interpreter that runs it. */
  public interface Execution {
    /** Any failure of the test is in the result, and is not thrown. */
    TestResult run() throws InterruptedException;
  }
}
