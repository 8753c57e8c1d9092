package io.github.junitpyodide.internal.support;

import java.util.concurrent.atomic.AtomicLong;

/** Gives out numbers that tell objects apart, such as scopes and handles. No user sees them. */
public final class Ids {
  private static final AtomicLong LAST = new AtomicLong();

  private Ids() {}

  /** Returns a positive number that no earlier call has returned. */
  public static long next() {
    return LAST.incrementAndGet();
  }
}
