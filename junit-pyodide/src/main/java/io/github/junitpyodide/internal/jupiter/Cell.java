package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.internal.plan.Lookups;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * One run of a class in a {@link PyodideMatrix}.
 *
 * @param version as the user wrote it; empty for the usual choice
 */
record Cell(String version, Engine engine) {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Cell.class);

  /** The cell that a context lies in. */
  static Optional<Cell> around(ExtensionContext context) {
    return at(context).or(() -> context.getParent().flatMap(Cell::around));
  }

  /** The cell whose invocation this context is. */
  static Optional<Cell> at(ExtensionContext context) {
    return Optional.ofNullable(context.getStore(NAMESPACE).get(context.getUniqueId(), Cell.class));
  }

  /** Makes this the cell of a context and all that is in it. */
  void enter(ExtensionContext context) {
    context.getStore(NAMESPACE).put(context.getUniqueId(), this);
  }

  /** Whether the version is a folder with a runtime. */
  boolean isFolder() {
    return Lookups.isFolder(version);
  }
}
