package io.github.junitpyodide.internal.interpreter.exchange;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.AskLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.CrashCause;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.support.Durations;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Times one call into Python, and enforces its limits in two steps. It first interrupts Python, and
 * kills the guest if Python has not stopped after the grace period.
 */
public final class Watchdog {
  private static final int SIGXCPU = 24;

  /**
   * How often the signal is repeated. Pyodide can lose a signal, and the guest drops a signal that
   * arrives while none of the user's code is running.
   */
  private static final long RESIGNAL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /**
   * The shortest grace period while the guest describes an error. On GraalWasm, reading the source
   * lines of a traceback takes longer than the usual grace period.
   */
  private static final Duration GRACE_TO_DESCRIBE_ERROR = Duration.ofSeconds(30);

  private static final String DEFAULT_SETTING = "junit.pyodide.timeout";

  private final Connection connection;
  private final Duration defaultTimeout;
  private Duration timeout;
  private String setting = DEFAULT_SETTING;
  private Duration grace;
  private final @Nullable CpuBudget budget;
  private final NanoClock clock;
  private long start;
  private boolean busy;
  private boolean waiting;
  private long countedUpTo;

  private @Nullable String limit;
  private boolean isCpuLimit;
  private long firedAt;
  private long signalledAt;
  private boolean delivered;
  private boolean expected;
  private boolean killed;
  private long killedAt;
  private List<CodeLocation> where = List.of();

  /** Starts the clock. With no budget, there is no CPU limit. */
  public Watchdog(
      Connection connection, Duration timeout, Duration grace, @Nullable CpuBudget budget) {
    this.connection = connection;
    this.defaultTimeout = timeout;
    this.timeout = timeout;
    this.grace = grace;
    this.budget = budget;
    this.clock = connection.clock();
    this.start = clock.now();
    this.countedUpTo = start;
  }

  /**
   * Restarts the clock with a new time limit. A limit that has already fired stays fired.
   *
   * @param setting the name of the setting that the limit comes from, for the failure's message
   */
  void restart(Duration timeout, String setting, long now) {
    this.timeout = timeout;
    this.setting = setting;
    start = now;
  }

  void restartWithDefault(long now) {
    restart(defaultTimeout, DEFAULT_SETTING, now);
  }

  /** Records that the guest has started or stopped running Python. */
  public void setBusy(boolean busy, long now) {
    count(now);
    this.busy = busy;
  }

  /**
   * Records that the user's code has ended with an error, and extends the grace period so that the
   * guest can describe the error.
   */
  void beginDescribingError(long now) {
    setBusy(false, now);
    grace = Collections.max(List.of(grace, GRACE_TO_DESCRIBE_ERROR));
  }

  /** Records that the guest has started or stopped waiting for an answer from Java. */
  void setWaiting(boolean waiting, long now) {
    count(now);
    this.waiting = waiting;
  }

  /**
   * Stops the clock while running work that enforces its own limit. The work is passed the current
   * time limit.
   */
  <T> T whileStopped(Function<Duration, T> work) {
    long stopped = clock.now();
    setWaiting(true, stopped);
    T result = work.apply(timeout);
    long now = clock.now();
    setWaiting(false, now);
    start += now - stopped;
    return result;
  }

  private void count(long now) {
    if (budget != null && busy && !waiting) {
      budget.spend(now - countedUpTo);
    }
    countedUpTo = now;
  }

  /**
   * Fires a limit, repeats the signal or kills the guest, if one of these is due. Returns the
   * number of nanoseconds until this method must be called again.
   */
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
              : "it ran for longer than " + Durations.format(timeout) + " (" + setting + ")");
    }
    if (killed) {
      return awaitEnd(now);
    }
    long toKill = grace.toNanos() - (now - firedAt);
    if (toKill <= 0) {
      killed = true;
      killedAt = now;
      connection.kill();
      return awaitEnd(now);
    } else if (!delivered && now - signalledAt >= RESIGNAL_NANOS) {
      signal();
    }
    return Math.min(toKill, RESIGNAL_NANOS);
  }

  /**
   * Reports a crash if the engine has not confirmed the kill in time. Returns the nanoseconds that
   * the engine has left.
   */
  private long awaitEnd(long now) {
    long left = Connection.TO_END.toNanos() - (now - killedAt);
    if (left <= 0) {
      connection.post(Crashed.seenByHost(CrashCause.OTHER, "the engine did not end it"));
    }
    return left;
  }

  /** Interrupts Python for the given reason, unless a limit has already fired. */
  void fire(String reason) {
    if (limit == null) {
      limit = reason;
      firedAt = clock.now();
      signal();
    }
  }

  /**
   * Interrupts the guest in two ways. The signal stops code that is computing, and the request
   * stops code that is in an {@code await}.
   */
  private void signal() {
    signalledAt = clock.now();
    connection.guest().signal(SIGXCPU);
    connection.sendInterrupt();
  }

  /** Returns whether a limit has fired that Python has not raised yet. */
  boolean isPending() {
    return limit != null && !delivered;
  }

  /**
   * Answers Python's question whether to raise. Returns the description of the limit that has
   * fired, or null if none has.
   */
  @Nullable String deliver(AskLimit question) {
    if (limit != null && !delivered) {
      delivered = true;
      where = question.frames();
      expected = isCpuLimit && question.expected();
    }
    return limit;
  }

  /** Stops the clock, and returns the limit that has fired, or null if none has. */
  @Nullable Overrun finish(long now) {
    count(now);
    if (limit != null && budget != null) {
      budget.renew();
    }
    return limit == null ? null : new Overrun(limit, where, expected, killed);
  }
}
