package io.github.junitpyodide.internal.support;

/** Work for the end of the JVM. */
public final class AtExit {
  private AtExit() {}

  /** Adds a shutdown hook, unless the JVM is ending already. */
  public static void run(String name, Runnable work) {
    try {
      Runtime.getRuntime().addShutdownHook(Threads.daemon(name, work, 0));
    } catch (IllegalStateException shuttingDown) {
      // Child processes end by themselves once the JVM is gone.
    }
  }
}
