package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.run.suite.ClosingNotes;
import io.github.junitpyodide.internal.run.suite.TestResult;

/**
 * Receives the results of a {@link JobScheduler} as they come, in order, on the scheduler's thread.
 */
public interface ResultListener {
  /** The results that follow are those of a new cell. */
  void cellStarted(String runtime);

  /** A suite has this many tests to run, or with {@code --collect-only} to list. */
  void collected(Display display, int tests);

  /** The next result is this test's. */
  void testStarted(String id);

  /** A test has ended, or the cell has failed or was skipped outside its tests. */
  void testFinished(TestResult result);

  /** No further result of this job follows. */
  void jobFinished(ClosingNotes notes);
}
