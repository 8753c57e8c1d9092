package io.github.junitpyodide.internal.interpreter;

import java.util.List;

/**
 * Supplies packages that the library needs, such as pytest. None replaces a package of the plan.
 */
public interface ToolSupplier {
  /** What these requirements need beyond the plan. */
  List<PlannedPackage> supply(List<String> requirements);
}
