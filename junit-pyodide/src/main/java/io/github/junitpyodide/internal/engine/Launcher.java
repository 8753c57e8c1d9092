package io.github.junitpyodide.internal.engine;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import java.util.Optional;

/** Starts guests on an engine that is available on this machine. */
public interface Launcher {

  /** Returns which engine this is. The result is never {@link Engine#AUTO}. */
  Engine kind();

  /** Returns the engine's name and version, such as {@code Node 20.20.2}. */
  String description();

  /**
   * Starts the bridge in a new JavaScript global scope. Pyodide does not boot until the bridge gets
   * a request to boot it.
   *
   * @param stackBytes the size of the engine's stack, or 0 for its default size
   */
  Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener);

  /**
   * Returns a faster engine on this machine that can make this engine's snapshots, if there is one.
   */
  default Optional<Launcher> snapshotMaker() {
    return Optional.empty();
  }

  /**
   * Returns whether it is worthwhile on this engine to boot a spare guest that may never be used.
   */
  default boolean bootsAhead() {
    return false;
  }

  /**
   * Starts a spare guest that will run no test until {@code predecessor} has ended. The two may
   * therefore share a process, even though a crash of that process ends both.
   */
  default Guest startAfter(
      Guest predecessor, RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    return start(distribution, stackBytes, listener);
  }
}
