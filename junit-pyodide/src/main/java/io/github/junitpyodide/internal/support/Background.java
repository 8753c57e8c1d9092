package io.github.junitpyodide.internal.support;

import io.github.junitpyodide.PyodideSetupException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * A task on a thread of its own. Closing it ends the thread, so the task does not outlive the block
 * that started it.
 */
public final class Background<T> implements AutoCloseable {
  private final String name;
  private final FutureTask<T> task;
  private final Thread thread;

  private Background(String name, Supplier<T> work) {
    this.name = name;
    task = new FutureTask<>(work::get);
    thread = Threads.daemon("background", task, 0);
  }

  /**
   * Starts a task. The name begins the error message for an interrupt, as in {@code Fetching
   * Pyodide}.
   */
  public static <T> Background<T> start(String name, Supplier<T> work) {
    Background<T> started = new Background<>(name, work);
    started.thread.start();
    return started;
  }

  /** Waits for the result, or throws what the work has thrown. */
  public T get() {
    try {
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PyodideSetupException(
          name + " was interrupted. If a time limit did that, allow more for the first run.", e);
    }
  }

  /** Interrupts unfinished work, and waits until it has cleaned up. */
  @Override
  public void close() {
    thread.interrupt();
    boolean wasInterrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        wasInterrupted = true;
      }
    }
    if (wasInterrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
