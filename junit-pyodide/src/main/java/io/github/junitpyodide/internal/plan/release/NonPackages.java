package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.support.Resources;
import java.util.List;

/** The entries of the listed releases' lockfiles that no package index can have. */
final class NonPackages {
  /** The canonical names of shared libraries and standard modules. */
  static final List<String> NAMES =
      Resources.text("plan/release/non-packages.txt")
          .lines()
          .filter(line -> !line.startsWith("#"))
          .toList();

  private NonPackages() {}
}
