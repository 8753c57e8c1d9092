package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Python that boots when it is needed, and again after it has died. */
public final class Interpreter implements AutoCloseable {
  private final String owner;
  private final Supplier<Plan> planner;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable Plan plan;
  private @Nullable PyodideSetupException setupFailure;
  private volatile @Nullable Instance instance;

  /**
   * Creates one that has not booted.
   *
   * @param owner the class or method that messages start with; empty on the command line
   */
  public Interpreter(String owner, Supplier<Plan> planner) {
    this.owner = owner;
    this.planner = planner;
  }

  /** Starts to boot while the packages of a plan are still being resolved. */
  public static void bootAhead(Plan withoutPackages) {
    Boot.of(withoutPackages).anticipate();
  }

  static PyodideSetupException setupError(String owner, String message, @Nullable Throwable cause) {
    return new PyodideSetupException(owner.isEmpty() ? message : owner + ": " + message, cause);
  }

  /** What it has booted from. */
  public Plan plan() {
    return requireNonNull(plan);
  }

  /** Another that boots from the same plan. */
  Interpreter twin() {
    return new Interpreter(owner, this::plan);
  }

  /** Frees a guest that waits in a dialogue. */
  void finishDialogue() {
    Instance current = instance;
    SuiteCall paused = current == null ? null : current.pausedIn();
    if (paused != null) {
      paused.finish();
    }
  }

  /** Does work that no other thread's may interleave with. */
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
  @Nullable Instance current() {
    return instance;
  }

  /** The guest, which is booted if there is none. A set-up that has failed is not tried again. */
  Instance getOrStart() {
    Instance started = instance;
    if (started != null) {
      return started;
    }
    PyodideSetupException failure = setupFailure;
    if (failure == null) {
      try {
        if (plan == null) {
          plan = planner.get();
        }
        started = new Instance(plan);
        instance = started;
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
    Instance stopped = instance;
    instance = null;
    if (stopped != null) {
      stopped.close();
    }
  }

  @Override
  public void close() {
    stop();
  }
}
