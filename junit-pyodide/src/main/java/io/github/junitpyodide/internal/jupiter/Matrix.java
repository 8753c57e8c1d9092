package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.Lookups;
import io.github.junitpyodide.internal.plan.release.Release;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** The cells of a class with {@link PyodideMatrix}. */
final class Matrix {
  private Matrix() {}

  /** Whether this is the context of a whole class with a matrix, and not of one of its cells. */
  static boolean isAt(ExtensionContext context) {
    return context.getTestMethod().isEmpty()
        && AnnotationSupport.isAnnotated(context.getTestClass(), PyodideMatrix.class)
        && Cell.at(context).isEmpty();
  }

  /** The context of the cell, if this is a method or nested class directly in one. */
  static Optional<ExtensionContext> cellOfChild(ExtensionContext context) {
    return context.getParent().filter(parent -> Cell.at(parent).isPresent());
  }

  /** The cells that the configuration leaves, of which there must be one. */
  static List<Cell> cells(ExtensionContext context) {
    PyodideMatrix matrix =
        AnnotationSupport.findAnnotation(context.getTestClass(), PyodideMatrix.class).orElseThrow();
    Configuration configuration = Setup.configuration(context);
    List<String> versions = configuration.list("matrix.versions");
    List<Engine> engines = configuration.engines("matrix.engines");
    List<Cell> cells = new ArrayList<>();
    for (String version :
        matrix.versions().length == 0 ? List.of("") : List.of(matrix.versions())) {
      for (Engine engine :
          matrix.engines().length == 0 ? List.of(Engine.AUTO) : List.of(matrix.engines())) {
        Cell cell = new Cell(version, engine);
        Setup setup = Setup.of(context, cell);
        if ((engines.isEmpty()
                || engines.contains(engine == Engine.AUTO ? setup.launcher().kind() : engine))
            && (versions.isEmpty()
                || versions.contains(version)
                || versions.stream()
                    .anyMatch(
                        selector ->
                            !new Cell(selector, engine).isFolder()
                                && Lookups.names(selector, setup.release())))
            && !cells.contains(cell)) {
          cells.add(cell);
        }
      }
    }
    if (cells.isEmpty()) {
      throw new PyodideSetupException(
          context.getRequiredTestClass().getSimpleName()
              + ": No cell of its matrix of "
              + Arrays.toString(matrix.versions())
              + " and "
              + Arrays.toString(matrix.engines())
              + " is among junit.pyodide.matrix.versions "
              + versions
              + " and junit.pyodide.matrix.engines "
              + engines
              + ", so nothing would run. Change those, or leave the class out of this job.");
    }
    return cells;
  }

  /** The cell that stands for all while the class's own {@code @BeforeAll} Java runs. */
  static Cell first(ExtensionContext context) {
    List<Cell> cells = cells(context);
    return cells.stream()
        .filter(cell -> obstacle(Setup.of(context, cell)).isEmpty())
        .findFirst()
        .orElse(cells.get(0));
  }

  /**
   * Why the engine cannot run the release. A set-up that is wrong fails the cell's tests instead.
   */
  static Optional<String> obstacle(Setup setup) {
    try {
      Release release = setup.release();
      return release.needsWasmExceptions() && !setup.launcher().hasWasmExceptions()
          ? Optional.of(
              "Pyodide "
                  + release.version()
                  + " needs WebAssembly exception handling, which "
                  + setup.launcher().description()
                  + " lacks")
          : Optional.empty();
    } catch (PyodideSetupException e) {
      return Optional.empty();
    }
  }
}
