package io.github.junitpyodide.internal.run.suite;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs each test when it is asked for, so that JUnit's durations and output are the test's own. */
final class SequentialSchedule implements Schedule {
  private final TestWorker session;
  private List<SuiteItem> tests = List.of();

  SequentialSchedule(TestWorker session) {
    this.session = session;
  }

  @Override
  public void plan(List<SuiteItem> tests, List<List<Integer>> groups) {
    this.tests = tests;
  }

  @Override
  public TestResult resultOf(int index, @Nullable Duration cpuLimit) {
    return session.run(
        tests.get(index), index + 1 < tests.size() ? tests.get(index + 1) : null, cpuLimit);
  }

  @Override
  public List<TestResult> finishedAhead() {
    return List.of();
  }

  @Override
  public void close() {
    session.close();
  }
}
