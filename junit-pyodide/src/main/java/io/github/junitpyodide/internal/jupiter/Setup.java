package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.ImportCheck;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.Lookups;
import io.github.junitpyodide.internal.plan.patching.PatchFiles;
import io.github.junitpyodide.internal.plan.spec.Patching;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.interpreter.api.Origin;
import io.github.junitpyodide.internal.interpreter.Blueprint;
import io.github.junitpyodide.internal.interpreter.InterpreterOptions;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** The {@link RunInPyodide} that holds for a class or test, with its cell and the configuration. */
final class Setup {
  private final RunInPyodide annotation;
  private final @Nullable Cell cell;
  private final Class<?> testClass;
  private final Configuration configuration;
  private final @Nullable String leftOut;
  private final List<String> wheelsWithout;
  private volatile @Nullable String name;

  private Setup(RunInPyodide annotation, @Nullable Cell cell, ExtensionContext context) {
    this.annotation = annotation;
    this.cell = cell;
    this.testClass = context.getRequiredTestClass();
    this.configuration = configuration(context);
    this.leftOut = null;
    this.wheelsWithout = List.of();
  }

  private Setup(Setup full, String leftOut, List<String> wheelsWithout) {
    this.annotation = full.annotation;
    this.cell = full.cell;
    this.testClass = full.testClass;
    this.configuration = full.configuration;
    this.leftOut = leftOut;
    this.wheelsWithout = wheelsWithout;
  }

  static Configuration configuration(ExtensionContext context) {
    return new Configuration(context.getRoot()::getConfigurationParameter);
  }

  /** By the nearest annotation. */
  static Setup of(ExtensionContext context) {
    return of(context, Cell.around(context).orElse(null));
  }

  static Setup of(ExtensionContext context, @Nullable Cell cell) {
    for (ExtensionContext each = context; each != null; each = each.getParent().orElse(null)) {
      Optional<RunInPyodide> found =
          AnnotationSupport.findAnnotation(each.getElement(), RunInPyodide.class);
      if (found.isPresent()) {
        return new Setup(found.get(), cell, context);
      }
    }
    return new Setup(Defaults.ANNOTATION, cell, context);
  }

  /** This one without a patch, and with any wheels that were built without it. */
  Setup without(String patch, List<String> wheels) {
    return new Setup(this, patch, wheels);
  }

  /** The name of its cell, such as {@code Pyodide 0.29.5 on NODE}. */
  String name() {
    String known = name;
    if (known != null) {
      return known;
    }
    try {
      return name(release().version());
    } catch (PyodideSetupException e) {
      return ("Pyodide " + (cell == null ? annotation.version() : cell.version())).strip()
          + " on "
          + (cell == null ? annotation.engine() : cell.engine());
    }
  }

  private String name(String release) {
    String named =
        "Pyodide "
            + (cell != null && cell.isFolder() ? cell.version() : release)
            + " on "
            + launcher().kind();
    name = named;
    return named;
  }

  /** Its patches; none if they cannot be found, which its tests have reported. */
  List<Path> patchFiles() {
    try {
      return annotation.patches().length == 0 && annotation.recipe().isEmpty()
          ? List.of()
          : PatchFiles.of(settings()).files();
    } catch (PyodideSetupException e) {
      return List.of();
    }
  }

  Isolation isolation() {
    return annotation.isolation();
  }

  Launcher launcher() {
    return configuration.launcher(
        cell != null && cell.engine() != Engine.AUTO ? cell.engine() : annotation.engine(),
        annotation.mainThread());
  }

  /** The release, which is known before anything is downloaded. */
  Release release() {
    boolean named = version() != null || dist() != null;
    return Lookups.release(
        settings(path -> named || Lookups.hasPlaceholder(path) ? null : path), launcher());
  }

  RunSpec settings() {
    return settings(
        path ->
            Lookups.hasPlaceholder(path) ? Lookups.fill(path, release(), launcher().kind()) : path);
  }

  /** {@code paths} changes each path, or gives null to leave it out. */
  private RunSpec settings(Function<String, @Nullable String> paths) {
    Function<String[], List<String>> each =
        values -> Arrays.stream(values).map(paths).filter(Objects::nonNull).toList();
    return new RunSpec(
        List.of(annotation.packages()),
        annotation.lockfile().isEmpty() ? null : paths.apply(annotation.lockfile()),
        each.apply(annotation.wheels()),
        List.of(annotation.requirements()),
        version(),
        dist(),
        each.apply(annotation.files()),
        List.of(annotation.env()),
        Path.of("").toAbsolutePath(),
        testClass.getClassLoader(),
        configuration.cacheDir(),
        configuration.flag("offline", false),
        configuration.text("cdn.url").orElse(null),
        new Patching(
            each.apply(annotation.patches()),
            annotation.recipe().isEmpty() ? null : paths.apply(annotation.recipe()),
            leftOut,
            each.apply(wheelsWithout.toArray(String[]::new))));
  }

  private @Nullable String version() {
    return runtime(
        cell != null && !cell.isFolder() ? cell.version() : "", annotation.version(), "version");
  }

  private @Nullable String dist() {
    return runtime(
        cell != null && cell.isFolder() ? cell.version() : "", annotation.dist(), "dist");
  }

  /**
   * A version and a dist both name the runtime, so the first place that has either decides both.
   */
  private @Nullable String runtime(String ofCell, String ofAnnotation, String key) {
    String value;
    if (cell != null && !cell.version().isEmpty()) {
      value = ofCell;
    } else if (!annotation.version().isEmpty() || !annotation.dist().isEmpty()) {
      value = ofAnnotation;
    } else {
      value = configuration.text(key).orElse("");
    }
    return value.isEmpty() ? null : value;
  }

  Blueprint blueprint() {
    Configuration.checkKeys(configuredKeys());
    Launcher launcher = launcher();
    RunSpec settings = settings();
    InterpreterOptions options = configuration.options(settings);
    Plan plan =
        Planner.plan(settings, launcher, bare -> Blueprint.anticipate(launcher, bare, options));
    Map<String, List<PlannedPackage>> tools = new ConcurrentHashMap<>();
    Blueprint blueprint =
        new Blueprint(
            launcher,
            plan,
            options,
            requirement ->
                tools.computeIfAbsent(
                    requirement, unused -> Planner.extra(settings, plan, List.of(requirement))));
    name(plan.distribution().version());
    // Without a patch, it is the test that must notice a module that cannot be imported.
    if (settings.patching().recipe() != null && leftOut == null) {
      PatchFiles.of(settings)
          .recipe()
          .ifPresent(recipe -> ImportCheck.run(recipe, blueprint, origin()));
    }
    return blueprint;
  }

  Origin origin() {
    return new Origin(testClass, configuration, this::settings);
  }

  /** JUnit does not list its parameters, so this looks where users set them. */
  private Set<String> configuredKeys() {
    Properties keys = new Properties(System.getProperties());
    try (InputStream file = testClass.getResourceAsStream("/junit-platform.properties")) {
      if (file != null) {
        keys.load(file);
      }
    } catch (IOException | IllegalArgumentException e) {
      // JUnit has reported it.
    }
    return keys.stringPropertyNames();
  }
}
