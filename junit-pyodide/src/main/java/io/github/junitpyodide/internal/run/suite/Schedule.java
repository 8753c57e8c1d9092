package io.github.junitpyodide.internal.run.suite;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides where and when the tests of a suite run. */
interface Schedule {
  /** Sets the tests to run, in order, and the groups of their indexes that stay together. */
  void plan(List<SuiteItem> tests, List<List<Integer>> groups);

  /** Returns the result of the test at this place in the plan. */
  TestResult resultOf(int index, @Nullable Duration cpuLimit) throws InterruptedException;

  /** Returns the results that were ready, but not yet asked for, when a wait was interrupted. */
  List<TestResult> finishedAhead();

  /** Ends all sessions. */
  void close();
}
