package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a {@link RunSpec}. An empty string leaves an attribute unset, as in an annotation. */
public final class RunSpecBuilder {
  private List<String> packages = List.of();
  private @Nullable String lockfile;
  private List<String> wheels = List.of();
  private List<String> requirements = List.of();
  private @Nullable String project;
  private List<String> groups = List.of();
  private List<String> extras = List.of();
  private List<String> requirementsFiles = List.of();
  private List<String> without = List.of();
  private @Nullable String version;
  private @Nullable String dist;
  private Engine engine = Engine.AUTO;
  private boolean mainThread;
  private List<String> files = List.of();
  private @Nullable Path tree;
  private List<FileCopy> copies = List.of();
  private List<String> env = List.of();
  private List<String> patches = List.of();
  private @Nullable String recipe;
  private @Nullable String omittedPatch;
  private List<String> wheelsWithout = List.of();
  private final Configuration configuration;
  private Path workingDirectory = Path.of("").toAbsolutePath();
  private ClassLoader classLoader = RunSpec.class.getClassLoader();
  private Map<String, String> hostEnv = System.getenv();
  private SettingNames settingNames = SettingNames.ANNOTATION;

  RunSpecBuilder(Configuration configuration) {
    this.configuration = configuration;
  }

  RunSpecBuilder(RunSpec spec) {
    packages = spec.packages();
    lockfile = spec.lockfile();
    wheels = spec.wheels();
    requirements = spec.requirements();
    project = spec.project();
    groups = spec.groups();
    extras = spec.extras();
    requirementsFiles = spec.requirementsFiles();
    without = spec.without();
    version = spec.version();
    dist = spec.dist();
    engine = spec.engine();
    mainThread = spec.mainThread();
    files = spec.files();
    tree = spec.tree();
    copies = spec.copies();
    env = spec.env();
    patches = spec.patches();
    recipe = spec.recipe();
    omittedPatch = spec.omittedPatch();
    wheelsWithout = spec.wheelsWithout();
    configuration = spec.configuration();
    workingDirectory = spec.workingDirectory();
    classLoader = spec.classLoader();
    hostEnv = spec.hostEnv();
    settingNames = spec.settingNames();
  }

  public RunSpecBuilder packages(List<String> value) {
    packages = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder lockfile(@Nullable String value) {
    lockfile = emptyToNull(value);
    return this;
  }

  public RunSpecBuilder wheels(List<String> value) {
    wheels = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder requirements(List<String> value) {
    requirements = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder project(@Nullable String value) {
    project = emptyToNull(value);
    return this;
  }

  public RunSpecBuilder groups(List<String> value) {
    groups = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder extras(List<String> value) {
    extras = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder requirementsFiles(List<String> value) {
    requirementsFiles = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder without(List<String> value) {
    without = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder version(@Nullable String value) {
    version = emptyToNull(value);
    return this;
  }

  public RunSpecBuilder dist(@Nullable String value) {
    dist = emptyToNull(value);
    return this;
  }

  public RunSpecBuilder engine(Engine value) {
    engine = value;
    return this;
  }

  public RunSpecBuilder mainThread(boolean value) {
    mainThread = value;
    return this;
  }

  public RunSpecBuilder files(List<String> value) {
    files = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder tree(Path value) {
    tree = value;
    return this;
  }

  public RunSpecBuilder copies(List<FileCopy> value) {
    copies = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder env(List<String> value) {
    env = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder patches(List<String> value) {
    patches = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder recipe(@Nullable String value) {
    recipe = emptyToNull(value);
    return this;
  }

  public RunSpecBuilder omittedPatch(@Nullable String value) {
    omittedPatch = emptyToNull(value);
    return this;
  }

  public RunSpecBuilder wheelsWithout(List<String> value) {
    wheelsWithout = List.copyOf(value);
    return this;
  }

  public RunSpecBuilder workingDirectory(Path value) {
    workingDirectory = value;
    return this;
  }

  public RunSpecBuilder classLoader(ClassLoader value) {
    classLoader = value;
    return this;
  }

  public RunSpecBuilder hostEnv(Map<String, String> value) {
    hostEnv = value;
    return this;
  }

  public RunSpecBuilder settingNames(SettingNames value) {
    settingNames = value;
    return this;
  }

  /**
   * Sets the dist if the selector names a directory, and the version otherwise. Clears the other of
   * the two.
   */
  public RunSpecBuilder runtime(String selector) {
    return isRuntimeDirectory(selector)
        ? version(null).dist(selector)
        : version(selector).dist(null);
  }

  /**
   * Takes the version and the dist from the configuration, unless either is already set. They are
   * taken together, because both select the runtime.
   */
  public RunSpecBuilder orConfiguredRuntime() {
    return version != null || dist != null
        ? this
        : version(configuration.text("version").orElse(null))
            .dist(configuration.text("dist").orElse(null));
  }

  /** Returns whether a selector names a directory with a runtime, and not a release. */
  public static boolean isRuntimeDirectory(String selector) {
    return selector.contains("/")
        || selector.contains("\\")
        || selector.contains(":")
        || new File(selector, "pyodide.mjs").isFile();
  }

  public RunSpec build() {
    return new RunSpec(
        packages,
        lockfile,
        wheels,
        requirements,
        project,
        groups,
        extras,
        requirementsFiles,
        without,
        version,
        dist,
        engine,
        mainThread,
        files,
        tree,
        copies,
        env,
        patches,
        recipe,
        omittedPatch,
        wheelsWithout,
        configuration,
        workingDirectory,
        classLoader,
        hostEnv,
        settingNames);
  }

  private static @Nullable String emptyToNull(@Nullable String value) {
    return value == null || value.isEmpty() ? null : value;
  }
}
