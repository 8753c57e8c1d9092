package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.Matrix;
import io.github.junitpyodide.internal.run.MatrixEntry;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Tells where one of JUnit's contexts lies in a {@link PyodideMatrix}. */
final class MatrixContexts {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(MatrixContexts.class);

  private MatrixContexts() {}

  /** Marks a context as the invocation of a cell. */
  static void enter(ExtensionContext context, MatrixEntry entry) {
    context.getStore(NAMESPACE).put(context.getUniqueId(), entry);
  }

  /** Returns whether this is the context of one cell's invocation. */
  static boolean isCell(ExtensionContext context) {
    return entryAt(context).isPresent();
  }

  /**
   * Returns whether this is the context of a whole class with a matrix, and not of one of its
   * cells.
   */
  static boolean isMatrix(ExtensionContext context) {
    return context.getTestMethod().isEmpty()
        && AnnotationSupport.isAnnotated(context.getTestClass(), PyodideMatrix.class)
        && !isCell(context);
  }

  /** Returns the entry of the cell that a context lies in. */
  static Optional<MatrixEntry> entryAround(ExtensionContext context) {
    return entryAt(context).or(() -> context.getParent().flatMap(MatrixContexts::entryAround));
  }

  private static Optional<MatrixEntry> entryAt(ExtensionContext context) {
    return Optional.ofNullable(
        context.getStore(NAMESPACE).get(context.getUniqueId(), MatrixEntry.class));
  }

  /**
   * Returns the cell's context, if the given context is a method or nested class directly inside a
   * cell.
   */
  static Optional<ExtensionContext> parentCell(ExtensionContext context) {
    return context.getParent().filter(MatrixContexts::isCell);
  }

  /** Returns the cells of the class with the matrix. */
  static List<Cell> cells(ExtensionContext context) {
    PyodideMatrix matrix =
        AnnotationSupport.findAnnotation(context.getTestClass(), PyodideMatrix.class).orElseThrow();
    try {
      return new Matrix(List.of(matrix.versions()), List.of(matrix.engines()))
          .cells(StoredSession.of(context), Specs.of(context));
    } catch (PyodideSetupException e) {
      throw new PyodideSetupException(
          context.getRequiredTestClass().getSimpleName() + ": " + e.getMessage(), e.getCause());
    }
  }

  /**
   * Returns the first cell. The Java code of the class's {@code @BeforeAll} runs only once, and
   * uses this cell.
   */
  static Cell firstCell(ExtensionContext context) {
    return cells(context).get(0);
  }
}
