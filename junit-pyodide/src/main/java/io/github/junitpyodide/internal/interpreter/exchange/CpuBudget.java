package io.github.junitpyodide.internal.interpreter.exchange;

import java.time.Duration;

/** The time that the guest may compute for one method or dynamic test. */
public final class CpuBudget {
  private final Duration limit;
  private long spent;

  public CpuBudget(Duration limit) {
    this.limit = limit;
  }

  public Duration limit() {
    return limit;
  }

  long nanosLeft() {
    return limit.toNanos() - spent;
  }

  void spend(long nanos) {
    spent += nanos;
  }

  /** Starts again after an overrun, so that a test that expected it can go on. */
  void renew() {
    spent = 0;
  }
}
