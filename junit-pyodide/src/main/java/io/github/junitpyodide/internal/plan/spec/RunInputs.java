package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.fetch.Indexes;
import io.github.junitpyodide.internal.fetch.Network;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Finds and reads what a spec names, with the cache and the progress of one run. */
public record RunInputs(RunSpec spec, Cache cache, Progress progress) {
  /** Returns the inputs of another spec in the same run. */
  public RunInputs with(RunSpec other) {
    return new RunInputs(other, cache, progress);
  }

  /** Returns what the run has read from files so far. */
  public FileMemos memos() {
    return cache.memos();
  }

  /** Returns the settings for downloads. */
  public Network network() {
    Configuration configuration = spec.configuration();
    return new Network(
        configuration.flag("offline", false),
        configuration.text("cdn.url").orElse(null),
        spec.hostEnv(),
        progress);
  }

  /**
   * Returns the directory with the settings for npm, pip and uv: the project's, if there is one.
   */
  public Path settingsDirectory() {
    return projectDirectory().orElse(spec.workingDirectory());
  }

  /** Returns the user's package indexes, with the options of requirements files on top. */
  public Indexes indexes(List<IndexOption> options) {
    return new Indexes(cache, network(), spec.workingDirectory(), settingsDirectory(), options);
  }

  /** Returns the supplier of Pyodide's releases. */
  public Runtimes runtimes() {
    return new Runtimes(
        cache, network(), settingsDirectory(), spec.configuration().text("node").orElse("node"));
  }

  /** Returns the finder for the spec's paths and globs. */
  public Locations locations() {
    return new Locations(spec.workingDirectory(), spec.classLoader(), cache);
  }

  /** Returns the launcher of the spec's engine. */
  public Launcher launcher() {
    return Launchers.of(spec.configuration(), spec.engine(), spec.mainThread(), progress);
  }

  /** Reads the lockfile that the user named, if it is in Pyodide's format. */
  public Optional<Lockfile> ownLockfile() {
    return lockfilePath().filter(file -> !Pylock.recognises(file)).map(memos()::lockfile);
  }

  /** Reads the lockfile that the user named, if it is a {@code pylock.toml}. */
  public Optional<Pylock> pylock() {
    return lockfilePath().filter(Pylock::recognises).map(memos()::pylock);
  }

  private Optional<Path> lockfilePath() {
    return Optional.ofNullable(spec.lockfile())
        .map(path -> locations().require(Setting.LOCKFILE.nameIn(spec), path));
  }

  /** Reads the runtime that the user named as {@code dist}. */
  public Optional<RuntimeDirectory> ownRuntime() {
    return Optional.ofNullable(spec.dist())
        .map(path -> new Runtimes(cache, network()).own(locations().require("dist", path)));
  }

  /** Finds the directory that the user named as the project, as an absolute path. */
  public Optional<Path> projectDirectory() {
    String project = spec.project();
    if (project == null) {
      return Optional.empty();
    }
    String setting = Setting.PROJECT.nameIn(spec);
    Path found = locations().require(setting, project);
    if (!Files.isDirectory(found)) {
      throw new PyodideSetupException(
          "%s names the file %s. Name the project's directory.".formatted(setting, found));
    }
    return Optional.of(found);
  }
}
