package io.github.junitpyodide.internal.interpreter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.BlockingCalls;
import io.github.junitpyodide.internal.support.Progress;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A Python interpreter that boots when it is first needed, and boots again after its guest has
 * died.
 */
public final class Interpreter implements AutoCloseable {
  private final Interpreters factory;
  private final String owner;
  private final Supplier<GuestSetup> pendingSetup;
  private volatile BootHints hints;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable GuestSetup setup;
  private @Nullable PyodideSetupException setupFailure;
  private volatile @Nullable RunningGuest guest;

  Interpreter(Interpreters factory, String owner, Supplier<GuestSetup> setup, BootHints hints) {
    this.factory = factory;
    this.owner = owner;
    this.pendingSetup = setup;
    this.hints = hints;
  }

  static PyodideSetupException setupError(String owner, String message, @Nullable Throwable cause) {
    return new PyodideSetupException(owner.isEmpty() ? message : owner + ": " + message, cause);
  }

  /** Returns the set-up that this interpreter has booted from. */
  GuestSetup setup() {
    return requireNonNull(setup);
  }

  /** Returns the factory that created this interpreter. */
  Interpreters factory() {
    return factory;
  }

  /** Returns the progress of the run that this interpreter belongs to. */
  public Progress progress() {
    return factory.progress();
  }

  /** Returns a number that no other snippet of this run has. */
  public long nextSnippetNumber() {
    return factory.nextSnippetNumber();
  }

  /** Returns a further interpreter that boots from the same set-up. */
  Interpreter withSameSetup() {
    return factory.create(owner, setup(), hints.ofFurtherGuest());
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

  /** Returns the guest, even if it has died unnoticed, or null if there is none. */
  @Nullable RunningGuest current() {
    return guest;
  }

  /**
   * Returns the guest, and boots one if there is none. A set-up that has failed is not tried again.
   */
  RunningGuest getOrStart() {
    RunningGuest started = guest;
    if (started != null) {
      return started;
    }
    PyodideSetupException failure = setupFailure;
    if (failure == null) {
      try {
        if (setup == null) {
          setup = pendingSetup.get();
        }
        started = RunningGuest.start(factory.bootOf(setup), setup, hints);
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
