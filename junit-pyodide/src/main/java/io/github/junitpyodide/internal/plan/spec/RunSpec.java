package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What to run, as the user wrote it in an annotation or on the command line. Nothing in it has been
 * checked, and it does no I/O: {@link RunInputs} finds what it names. The attributes have the
 * meaning that they have in {@code @RunInPyodide}.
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
    List<FileCopy> copies,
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

  /** Returns a builder that starts with this spec's values. */
  public RunSpecBuilder toBuilder() {
    return new RunSpecBuilder(this);
  }

  /**
   * Returns whether dependencies come from the package index, and not from Pyodide's distribution.
   */
  public boolean takesDependenciesFromIndex() {
    Map<String, Boolean> choices = Map.of("distribution", false, "index", true);
    return configuration
        .read(
            "dependencies",
            "distribution or index",
            value -> Optional.ofNullable(choices.get(value.toLowerCase(Locale.ROOT))))
        .orElse(false);
  }

  /** Returns whether the spec names a patch or a recipe. */
  public boolean hasPatches() {
    return !patches.isEmpty() || recipe != null || omittedPatch != null;
  }
}
