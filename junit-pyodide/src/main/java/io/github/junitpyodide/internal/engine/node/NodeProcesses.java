package io.github.junitpyodide.internal.engine.node;

import io.github.junitpyodide.internal.support.AtExit;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Ends Node's processes when the JVM exits, which otherwise waits 0.3 s for the threads that read
 * from them. A process whose guest still works is left alone: after Ctrl-C, it says where it was.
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

  /** Call this when a guest of the process has been told to stop. */
  static void endIfExiting(NodeProcess process) {
    if (isExiting && process.isUnused()) {
      process.destroy();
    }
  }
}
