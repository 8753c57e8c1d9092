package io.github.junitpyodide.internal.engine;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A launcher that runs guests on one engine, and has a faster engine make their snapshots.
 *
 * @param assistant supplies the faster engine, and is called only when a snapshot is missing
 */
public record AssistedLauncher(Launcher engine, Supplier<Launcher> assistant) implements Launcher {
  @Override
  public Engine kind() {
    return engine.kind();
  }

  @Override
  public String description() {
    return engine.description();
  }

  @Override
  public Guest start(RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    return engine.start(distribution, stackBytes, listener);
  }

  @Override
  public boolean bootsAhead() {
    return engine.bootsAhead();
  }

  @Override
  public Guest startAfter(
      Guest predecessor, RuntimeDirectory distribution, long stackBytes, Guest.Listener listener) {
    return engine.startAfter(predecessor, distribution, stackBytes, listener);
  }

  @Override
  public Optional<Launcher> snapshotMaker() {
    return Optional.of(assistant.get());
  }
}
