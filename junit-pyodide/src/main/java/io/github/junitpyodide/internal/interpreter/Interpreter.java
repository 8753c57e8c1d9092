package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A Python that boots when it is needed, and again after it has died. */
public final class Interpreter {
  private final String owner;
  private final Supplier<Blueprint> planner;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable Blueprint blueprint;
  private @Nullable PyodideSetupException setupFailure;
  private volatile @Nullable Instance instance;

  /**
   * Creates one that has not booted.
   *
   * @param owner the class or method whose settings these are, for messages
   */
  public Interpreter(String owner, Supplier<Blueprint> planner) {
    this.owner = owner;
    this.planner = planner;
  }

  /** What it has booted from. */
  public Blueprint blueprint() {
    return requireNonNull(blueprint);
  }

  /** Another that boots from the same blueprint. */
  Interpreter twin() {
    return new Interpreter(owner, this::blueprint);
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
        if (blueprint == null) {
          blueprint = planner.get();
        }
        started = new Instance(blueprint);
        instance = started;
        return started;
      } catch (PyodideSetupException e) {
        failure = e;
        setupFailure = Thread.currentThread().isInterrupted() ? null : e;
      }
    }
    throw new PyodideSetupException(owner + ": " + failure.getMessage(), failure.getCause());
  }

  /** Ends the guest. The next call, if there is one, gets a new guest. */
  public void stop() {
    Instance stopped = instance;
    instance = null;
    if (stopped != null) {
      stopped.close();
    }
  }
}
