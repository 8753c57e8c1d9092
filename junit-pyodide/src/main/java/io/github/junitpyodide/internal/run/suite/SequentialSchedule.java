package io.github.junitpyodide.internal.run.suite;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs each test when it is asked for, so that JUnit's durations and output are the test's own. */
final class SequentialSchedule implements Schedule {
  private final TestWorker worker;
  private List<SuiteItem> tests = List.of();

  SequentialSchedule(TestWorker worker) {
    this.worker = worker;
  }

  @Override
  public void plan(List<SuiteItem> tests, List<List<Integer>> groups) {
    this.tests = tests;
  }

  @Override
  public TestResult resultOf(int index, @Nullable Duration cpuLimit) {
    return worker.run(
        tests.get(index), index + 1 < tests.size() ? tests.get(index + 1) : null, cpuLimit);
  }

  @Override
  public List<TestResult> finishedAhead() {
    return List.of();
  }

  @Override
  public void close() {
    worker.close();
  }
}
