package io.github.junitpyodide.internal.support;

/** Registers work that runs when the JVM exits. */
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
