package io.github.junitpyodide.internal.suite;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs each test when JUnit asks for it, so that JUnit's durations and output are the test's own.
 */
final class InTurn implements Schedule {
  private final Session session;
  private List<Item> tests = List.of();

  InTurn(Session session) {
    this.session = session;
  }

  @Override
  public void plan(List<Item> tests) {
    this.tests = tests;
  }

  @Override
  public Result resultOf(int index, @Nullable Duration cpuLimit) {
    return session.run(
        tests.get(index), index + 1 < tests.size() ? tests.get(index + 1) : null, cpuLimit);
  }

  @Override
  public void close() {
    session.close();
  }
}
