package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.boot.Boot;
import io.github.junitpyodide.internal.interpreter.exchange.BlockingCalls;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Python that boots when it is needed, and again after it has died. */
public final class Interpreter implements AutoCloseable {
  private final String owner;
  private final Supplier<Plan> planner;
  private volatile BootHints hints;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable Plan plan;
  private @Nullable PyodideSetupException setupFailure;
  private volatile @Nullable RunningGuest guest;

  /**
   * Creates an interpreter that has not booted.
   *
   * @param owner the class or method that messages start with; empty on the command line
   */
  public Interpreter(String owner, Supplier<Plan> planner, BootHints hints) {
    this.owner = owner;
    this.planner = planner;
    this.hints = hints;
  }

  /** The same with no hints. */
  public Interpreter(String owner, Supplier<Plan> planner) {
    this(owner, planner, BootHints.NONE);
  }

  /** Starts to boot while the packages of a plan are still being resolved. */
  public static void bootAhead(Plan withoutPackages, BootHints hints) {
    Boot boot = RunningGuest.bootOf(withoutPackages);
    (hints.pytest() == null ? boot : boot.withLastPytest()).startSpare();
  }

  static PyodideSetupException setupError(String owner, String message, @Nullable Throwable cause) {
    return new PyodideSetupException(owner.isEmpty() ? message : owner + ": " + message, cause);
  }

  /** What it has booted from. */
  public Plan plan() {
    return requireNonNull(plan);
  }

  /** A further interpreter that boots from the same plan. */
  Interpreter withSamePlan() {
    return new Interpreter(owner, this::plan, hints.ofFurtherGuest());
  }

  /** Tells a suite that is paused to finish, so that the guest can take another request. */
  void finishPausedSuite() {
    RunningGuest current = guest;
    SteppedCall paused = current == null ? null : current.pausedIn();
    if (paused != null) {
      paused.finish();
    }
  }

  /** Does work while no other thread can use the interpreter. */
  <T> T exclusively(Supplier<T> work) {
    if (lock.isHeldByCurrentThread() || BlockingCalls.isInHandler()) {
      throw new IllegalStateException(
          "A stream's handler or listener cannot call the interpreter, which is waiting for it.");
    }
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  /** The guest, even if it has died unnoticed; null if there is none. */
  @Nullable RunningGuest current() {
    return guest;
  }

  /** The guest, which is booted if there is none. A set-up that has failed is not tried again. */
  RunningGuest getOrStart() {
    RunningGuest started = guest;
    if (started != null) {
      return started;
    }
    PyodideSetupException failure = setupFailure;
    if (failure == null) {
      try {
        if (plan == null) {
          plan = planner.get();
        }
        started = RunningGuest.start(plan, hints);
        hints = hints.ofFurtherGuest();
        guest = started;
        return started;
      } catch (PyodideSetupException e) {
        failure = e;
        setupFailure = Thread.currentThread().isInterrupted() ? null : e;
      }
    }
    throw setupError(owner, String.valueOf(failure.getMessage()), failure.getCause());
  }

  /** Ends the guest. The next call, if there is one, gets a new guest. */
  public void stop() {
    RunningGuest stopped = guest;
    guest = null;
    if (stopped != null) {
      stopped.close();
    }
  }

  @Override
  public void close() {
    stop();
  }
}
