package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Fields;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the time of one call into Python, and enforces its limits in two steps: an interrupt, then
 * after the grace period a kill.
 */
final class Watchdog {
  private static final int SIGXCPU = 24;

  /** Pyodide can lose a signal, and the guest drops one that finds no code of the user's. */
  private static final long RESIGNAL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** On GraalWasm, reading the source lines of a traceback takes longer than the grace period. */
  private static final Duration TO_EXPLAIN = Duration.ofSeconds(30);

  private final Connection connection;
  private final Duration timeout;
  private Duration grace;
  private final @Nullable CpuBudget budget;
  private final long start = System.nanoTime();
  private boolean busy;
  private boolean waiting;
  private long countedUpTo = start;

  private @Nullable String limit;
  private boolean isCpuLimit;
  private long firedAt;
  private long signalledAt;
  private boolean delivered;
  private boolean expected;
  private boolean killed;
  private List<Fields> where = List.of();

  /**
   * A limit that has fired.
   *
   * @param expected whether it is a CPU limit whose exception the code names
   */
  record Overrun(String limit, List<Fields> where, boolean expected, boolean killed) {}

  Watchdog(Connection connection, Duration timeout, Duration grace, @Nullable CpuBudget budget) {
    this.connection = connection;
    this.timeout = timeout;
    this.grace = grace;
    this.budget = budget;
  }

  /** The guest has entered Python, or has left it. */
  void setBusy(boolean busy, long now) {
    count(now);
    this.busy = busy;
  }

  /** The user's code has ended with an error, which the guest now describes. */
  void beginExplaining(long now) {
    setBusy(false, now);
    grace = Collections.max(List.of(grace, TO_EXPLAIN));
  }

  /** The guest waits for Java, or has its answer. */
  void setWaiting(boolean waiting, long now) {
    count(now);
    this.waiting = waiting;
  }

  private void count(long now) {
    if (budget != null && busy && !waiting) {
      budget.spend(now - countedUpTo);
    }
    countedUpTo = now;
  }

  /** Does what is due, and says in how many nanoseconds to call again. */
  long tick(long now) {
    if (limit == null) {
      long wall = timeout.toNanos() - (now - start);
      long cpu =
          budget == null
              ? Long.MAX_VALUE
              : budget.nanosLeft() - (busy && !waiting ? now - countedUpTo : 0);
      if (wall > 0 && cpu > 0) {
        return Math.min(wall, cpu);
      }
      isCpuLimit = cpu <= 0;
      fire(
          isCpuLimit
              ? "it computed for longer than its @CpuLimit of "
                  + Durations.format(requireNonNull(budget).limit())
              : "it ran for longer than " + Durations.format(timeout) + " (junit.pyodide.timeout)");
    }
    long toKill = grace.toNanos() - (now - firedAt);
    if (toKill <= 0 && !killed) {
      killed = true;
      connection.kill();
    } else if (!delivered && now - signalledAt >= RESIGNAL_NANOS) {
      signal();
    }
    return killed ? Long.MAX_VALUE : Math.min(toKill, RESIGNAL_NANOS);
  }

  /** Interrupts Python, unless that has been done. */
  void fire(String reason) {
    if (limit == null) {
      limit = reason;
      firedAt = System.nanoTime();
      signal();
    }
  }

  /** The signal reaches a guest that computes, and the request one that awaits. */
  private void signal() {
    signalledAt = System.nanoTime();
    connection.guest().signal(SIGXCPU);
    connection.guest().send(Message.frame(Map.of("op", "interrupt"), List.of()));
  }

  /** Whether a limit has fired that Python has not raised yet. */
  boolean isPending() {
    return limit != null && !delivered;
  }

  /** Python asks whether to raise, and is told the limit if so. */
  @Nullable String deliver(Fields question) {
    if (limit != null && !delivered) {
      delivered = true;
      where = question.objects("frames");
      expected = isCpuLimit && question.is("expected");
    }
    return limit;
  }

  /** Stops the clock, and returns the limit that has fired. */
  @Nullable Overrun finish(long now) {
    count(now);
    if (limit != null && budget != null) {
      budget.renew();
    }
    return limit == null ? null : new Overrun(limit, where, expected, killed);
  }
}
