package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.run.suite.ClosingNotes;
import io.github.junitpyodide.internal.run.suite.TestResult;

/**
 * Receives the results of a {@link JobScheduler} as they come, in order, on the scheduler's thread.
 */
public interface ResultListener {
  /** Announces that the following results belong to a new cell. */
  void cellStarted(String runtime);

  /** Announces how many tests a suite will run, or will list under {@code --collect-only}. */
  void collected(Display display, int tests);

  /** Announces the test that the next result belongs to. */
  void testStarted(String id);

  /** Receives the result of a test, or a failure or skip that happened outside the cell's tests. */
  void testFinished(TestResult result);

  /** Announces that the current job has no more results. */
  void jobFinished(ClosingNotes notes);
}
