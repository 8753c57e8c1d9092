package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.Indexes;
import io.github.junitpyodide.internal.fetch.Network;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What to run, as the user wrote it in an annotation or on the command line. Nothing in it has been
 * checked. The attributes have the meaning that they have in {@code @RunInPyodide}.
 *
 * @param tree the directory that the guest sees if there is no project
 * @param copies further files, each with its own path in the guest
 * @param omittedPatch the patch to do without, in the first run of a regression test
 * @param wheelsWithout wheels built without that patch, which replace those of their projects
 * @param workingDirectory what relative paths start from
 * @param classLoader where {@code classpath:} paths are found
 * @param hostEnv the environment variables for npm, pip and uv
 * @param settingNames how messages name the settings to the user
 */
public record RunSpec(
    List<String> packages,
    @Nullable String lockfile,
    List<String> wheels,
    List<String> requirements,
    @Nullable String project,
    List<String> groups,
    List<String> extras,
    List<String> requirementsFiles,
    List<String> without,
    @Nullable String version,
    @Nullable String dist,
    Engine engine,
    boolean mainThread,
    List<String> files,
    @Nullable Path tree,
    List<Plan.Copy> copies,
    List<String> env,
    List<String> patches,
    @Nullable String recipe,
    @Nullable String omittedPatch,
    List<String> wheelsWithout,
    Configuration configuration,
    Path workingDirectory,
    ClassLoader classLoader,
    Map<String, String> hostEnv,
    SettingNames settingNames) {

  /** Starts a spec with no packages, in this process's directory and environment. */
  public static RunSpecBuilder builder(Configuration configuration) {
    return new RunSpecBuilder(configuration);
  }

  /** Starts a spec that differs from this one. */
  public RunSpecBuilder toBuilder() {
    return new RunSpecBuilder(this);
  }

  /** The configured cache, which may not exist yet. */
  public Cache cache() {
    return new Cache(configuration.path("cache.dir").map(workingDirectory::resolve).orElse(null));
  }

  /** How, and whether, to download. */
  public Network network() {
    return new Network(
        configuration.flag("offline", false), configuration.text("cdn.url").orElse(null), hostEnv);
  }

  /** Where the project's own settings for pip and uv are: in it, or else where the run starts. */
  public Path settingsDirectory() {
    return projectDirectory().orElse(workingDirectory);
  }

  /** The user's package indexes, with the options of requirements files on top. */
  public Indexes indexes(List<IndexOption> options) {
    return new Indexes(cache(), network(), workingDirectory, settingsDirectory(), options);
  }

  /** Finds the files that this spec's paths name. */
  public Locations locations() {
    return new Locations(workingDirectory, classLoader, cache());
  }

  /** Finds the engine. */
  public Launcher launcher() {
    return Launchers.of(configuration, engine, mainThread);
  }

  /** Reads the lockfile that the user named, if it is in Pyodide's format. */
  public Optional<Lockfile> ownLockfile() {
    return lockfilePath().filter(file -> !Pylock.recognises(file)).map(Lockfile::read);
  }

  /** Reads the lockfile that the user named, if it is a {@code pylock.toml}. */
  public Optional<Pylock> pylock() {
    return lockfilePath().filter(Pylock::recognises).map(Pylock::read);
  }

  private Optional<Path> lockfilePath() {
    return Optional.ofNullable(lockfile)
        .map(path -> locations().require(Setting.LOCKFILE.nameIn(this), path));
  }

  /** Reads the runtime that the user named as {@code dist}. */
  public Optional<RuntimeDirectory> ownRuntime() {
    return Optional.ofNullable(dist)
        .map(path -> new Runtimes(cache(), network()).own(locations().require("dist", path)));
  }

  /** Finds the directory that the user named as the project. It is absolute. */
  public Optional<Path> projectDirectory() {
    if (project == null) {
      return Optional.empty();
    }
    String setting = Setting.PROJECT.nameIn(this);
    Path found = locations().require(setting, project);
    if (!Files.isDirectory(found)) {
      throw new PyodideSetupException(
          "%s names the file %s. Name the project's directory.".formatted(setting, found));
    }
    return Optional.of(found);
  }

  /** Whether dependencies come from the package index, and not from Pyodide's distribution. */
  public boolean takesDependenciesFromIndex() {
    Map<String, Boolean> choices = Map.of("distribution", false, "index", true);
    return configuration
        .read(
            "dependencies",
            "distribution or index",
            value -> Optional.ofNullable(choices.get(value.toLowerCase(Locale.ROOT))))
        .orElse(false);
  }

  /** Whether it names a patch or a recipe. */
  public boolean hasPatches() {
    return !patches.isEmpty() || recipe != null || omittedPatch != null;
  }
}
