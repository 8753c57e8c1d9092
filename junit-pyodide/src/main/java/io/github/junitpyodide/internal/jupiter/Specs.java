package io.github.junitpyodide.internal.jupiter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.MatrixEntry;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Reads the annotations and the configuration of a class or test as a {@link RunSpec}. */
final class Specs {
  /** Carries an annotation with the default values, for classes and tests that have none. */
  @RunInPyodide
  private static final class Defaults {}

  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Specs.class);

  private Specs() {}

  /**
   * Returns the cell in which a class or test runs. All that share an annotation and an entry of a
   * matrix get the same cell, so their conditions and their interpreter agree on the release.
   */
  static Cell cellOf(ExtensionContext context) {
    ExtensionContext owner = context;
    while (!MatrixContexts.isCell(owner)
        && Annotations.find(owner, RunInPyodide.class).isEmpty()
        && owner.getParent().flatMap(ExtensionContext::getTestClass).isPresent()) {
      owner = owner.getParent().orElseThrow();
    }
    // A store also sees its ancestors' values, so the key is the owner's own.
    return owner
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(
            owner.getUniqueId(),
            unused ->
                new Cell(
                    StoredSession.of(context),
                    of(context),
                    MatrixContexts.entryAround(context).orElse(MatrixEntry.NONE)),
            Cell.class);
  }

  /** Returns the spec of the nearest {@link RunInPyodide}. */
  static RunSpec of(ExtensionContext context) {
    RunInPyodide annotation = nearestAnnotation(context);
    return RunSpec.builder(configuration(context))
        .packages(List.of(annotation.packages()))
        .lockfile(annotation.lockfile())
        .wheels(List.of(annotation.wheels()))
        .requirements(List.of(annotation.requirements()))
        .project(annotation.project())
        .groups(List.of(annotation.groups()))
        .extras(List.of(annotation.extras()))
        .requirementsFiles(List.of(annotation.requirementsFiles()))
        .without(List.of(annotation.without()))
        .version(annotation.version())
        .dist(annotation.dist())
        .engine(annotation.engine())
        .mainThread(annotation.mainThread())
        .files(List.of(annotation.files()))
        .env(List.of(annotation.env()))
        .patches(List.of(annotation.patches()))
        .recipe(annotation.recipe())
        .classLoader(context.getRequiredTestClass().getClassLoader())
        .build();
  }

  static RunInPyodide nearestAnnotation(ExtensionContext context) {
    for (ExtensionContext each = context; each != null; each = each.getParent().orElse(null)) {
      Optional<RunInPyodide> found = Annotations.find(each, RunInPyodide.class);
      if (found.isPresent()) {
        return found.get();
      }
    }
    return requireNonNull(Defaults.class.getAnnotation(RunInPyodide.class));
  }

  static Configuration configuration(ExtensionContext context) {
    Class<?> testClass = context.getRequiredTestClass();
    return new Configuration(
        context.getRoot()::getConfigurationParameter, () -> configuredKeys(testClass));
  }

  /**
   * Returns the keys of the system properties and of {@code junit-platform.properties}. An
   * extension cannot ask JUnit to list its parameters.
   */
  private static Set<String> configuredKeys(Class<?> testClass) {
    Properties keys = new Properties(System.getProperties());
    try (InputStream file = testClass.getResourceAsStream("/junit-platform.properties")) {
      if (file != null) {
        keys.load(file);
      }
    } catch (IOException | IllegalArgumentException e) {
      // Ignored: JUnit has already reported the unreadable file.
    }
    return keys.stringPropertyNames();
  }
}
