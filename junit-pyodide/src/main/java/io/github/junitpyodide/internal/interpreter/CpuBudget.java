package io.github.junitpyodide.internal.interpreter;

import java.time.Duration;

/** The time that the guest may compute for one method or dynamic test. */
final class CpuBudget {
  private final Duration limit;
  private long spent;

  CpuBudget(Duration limit) {
    this.limit = limit;
  }

  Duration limit() {
    return limit;
  }

  long nanosLeft() {
    return limit.toNanos() - spent;
  }

  void spend(long nanos) {
    spent += nanos;
  }

  /** After an overrun, so that a test that expected it can go on. */
  void renew() {
    spent = 0;
  }
}
