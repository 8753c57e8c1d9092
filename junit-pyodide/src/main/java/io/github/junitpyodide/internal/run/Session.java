package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.interpreter.Interpreters;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;

/**
 * The state that the stages of one run share: the cache with its memos, the snapshots, the spare
 * interpreters and the progress output. Each run has its own session, so a second run in one JVM
 * behaves as the first did.
 */
public final class Session implements AutoCloseable {
  private final Cache cache;
  private final Progress progress;
  private final Interpreters interpreters;
  private final ImportCheck importCheck;

  /**
   * Creates a session with the configured cache. A relative cache path is resolved against the
   * working directory.
   */
  public Session(Configuration configuration, Path workingDirectory, Progress progress) {
    this.progress = progress;
    cache = new Cache(configuration.path("cache.dir").map(workingDirectory::resolve).orElse(null));
    interpreters = new Interpreters(cache.directory(), progress);
    importCheck = new ImportCheck(interpreters);
  }

  /** Returns the finder of what a spec names. */
  public RunInputs inputsOf(RunSpec spec) {
    return new RunInputs(spec, cache, progress);
  }

  public Cache cache() {
    return cache;
  }

  public Progress progress() {
    return progress;
  }

  public Interpreters interpreters() {
    return interpreters;
  }

  ImportCheck importCheck() {
    return importCheck;
  }

  /** Ends the spare interpreters. */
  @Override
  public void close() {
    interpreters.close();
  }
}
