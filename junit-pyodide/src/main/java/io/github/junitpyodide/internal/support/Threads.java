package io.github.junitpyodide.internal.support;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Background threads, which never keep the JVM alive. */
public final class Threads {
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(work -> daemon("worker", work, 0));

  private Threads() {}

  /** Runs work on a thread of a shared pool. */
  public static <T> Future<T> submit(Callable<T> work) {
    return POOL.submit(work);
  }

  /** Runs work in the background, with no result. */
  public static void execute(Runnable work) {
    POOL.execute(work);
  }

  /**
   * Returns a daemon thread that has not been started. A stack size of 0 means the JVM's default.
   */
  public static Thread daemon(String name, Runnable work, long stackBytes) {
    Thread thread = new Thread(null, work, "junit-pyodide-" + name, stackBytes);
    thread.setDaemon(true);
    return thread;
  }
}
