package io.github.junitpyodide.internal.engine.node;

import io.github.junitpyodide.internal.support.AtExit;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Kills the Node processes when the JVM exits. Without this, the JVM waits 0.3 s for the threads
 * that read from them. A process whose guest is still working is spared, so that the guest can
 * report where it was after Ctrl-C.
 */
final class NodeProcesses {
  private static final Set<NodeProcess> RUNNING = ConcurrentHashMap.newKeySet();
  private static volatile boolean isExiting;

  static {
    AtExit.run(
        "node-end",
        () -> {
          isExiting = true;
          RUNNING.forEach(NodeProcesses::endIfExiting);
        });
  }

  private NodeProcesses() {}

  static void add(NodeProcess process) {
    RUNNING.add(process);
  }

  static void remove(NodeProcess process) {
    RUNNING.remove(process);
  }

  /**
   * Kills the process if the JVM is exiting and all its guests have been told to stop. Call this
   * whenever a guest has been told to stop.
   */
  static void endIfExiting(NodeProcess process) {
    if (isExiting && process.isUnused()) {
      process.destroy();
    }
  }
}
