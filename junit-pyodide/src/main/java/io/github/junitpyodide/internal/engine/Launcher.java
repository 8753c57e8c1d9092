package io.github.junitpyodide.internal.engine;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import java.util.Optional;

/** An engine that is present on this machine. */
public interface Launcher {

  /** Which engine this is; never {@link Engine#AUTO}. */
  Engine kind();

  /** The engine's name and version, such as {@code Node 20.20.2}. */
  String description();

  /**
   * Starts the bridge in new JavaScript globals. Pyodide boots when the bridge is asked to.
   *
   * @param stackBytes the size of the engine's stack, or 0 for its stock size
   */
  Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener);

  /** A faster engine on this machine, which can make this one's snapshots. */
  default Optional<Launcher> snapshotMaker() {
    return Optional.empty();
  }

  /** Whether it pays to boot a guest that may never be needed. */
  default boolean bootsAhead() {
    return false;
  }

  /**
   * Starts a guest that runs no test before another has ended, and so may share its fate until
   * then.
   */
  default Guest startAfter(
      Guest predecessor, RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    return start(distribution, stackBytes, listener);
  }
}
