package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.support.Threads;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into an interrupt of the thread that runs the tests, and keeps the JVM
 * alive until that thread has written its results. The JVM's status is then 130 or 143.
 */
final class StopSignal implements AutoCloseable {
  private static final long MAX_WAIT_SECONDS = 40;

  private final Thread runner = Thread.currentThread();
  private final Thread hook = Threads.daemon("stop", this::stop, 0);
  private final CountDownLatch closed = new CountDownLatch(1);
  private boolean testsHaveEnded;

  StopSignal() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void stop() {
    synchronized (this) {
      if (!testsHaveEnded) {
        runner.interrupt();
      }
    }
    try {
      closed.await(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Stops signals from interrupting the thread, and clears its interrupt flag. An interrupt would
   * close the result files that the thread is about to write.
   */
  synchronized void testsHaveEnded() {
    testsHaveEnded = true;
    Thread.interrupted();
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // Ignored: the hook is already running, and the latch has just released it.
    }
  }
}
