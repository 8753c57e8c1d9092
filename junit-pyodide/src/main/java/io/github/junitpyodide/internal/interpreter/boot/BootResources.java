package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.interpreter.cache.BytecodeCache;
import io.github.junitpyodide.internal.interpreter.cache.DerivedFiles;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the boots of one run share: snapshots, bytecode and spare guests. */
public final class BootResources implements AutoCloseable {
  private final Progress progress;
  private final DerivedFiles derived;
  private final Snapshots snapshots;
  private final SparePool<Boot> spares =
      new SparePool<>(Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors())));
  private final Map<String, String> importOrder = new ConcurrentHashMap<>();

  /** Keeps snapshots and bytecode below the given directory of the cache. */
  public BootResources(Path cache, Progress progress) {
    this.progress = progress;
    derived = new DerivedFiles(cache, progress);
    snapshots = new Snapshots(derived, progress);
  }

  public Progress progress() {
    return progress;
  }

  Snapshots snapshots() {
    return snapshots;
  }

  SparePool<Boot> spares() {
    return spares;
  }

  /** Returns the bytecode cache for one guest of a runtime. */
  BytecodeCache bytecodeOf(RuntimeDirectory runtime) {
    return new BytecodeCache(derived, importOrder, runtime.fingerprint(), GuestPackage.HASH);
  }

  /** Kills the spare guests. */
  @Override
  public void close() {
    spares.close();
  }
}
