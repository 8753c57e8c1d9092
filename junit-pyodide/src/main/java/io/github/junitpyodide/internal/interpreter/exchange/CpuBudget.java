package io.github.junitpyodide.internal.interpreter.exchange;

import java.time.Duration;

/** The time for which the guest may compute during one method or dynamic test. */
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

  /** Resets the budget after an overrun, so that a test that expected the overrun can continue. */
  void renew() {
    spent = 0;
  }
}
