package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.internal.formats.lock.Lockfile;
import java.util.function.Supplier;

/** Where a package comes from that a recipe or a test names without saying so. */
public final class PackageOrigins {
  private PackageOrigins() {}

  /**
   * Whether the user has chosen the index over the lockfile for it. No index has a distribution's
   * shared libraries and standard modules.
   */
  public static boolean comesFromIndex(RunSpec spec, String name, Supplier<Lockfile> lockfile) {
    return spec.takesDependenciesFromIndex()
        && spec.lockfile() == null
        && lockfile.get().find(name).filter(entry -> !entry.type().equals("package")).isEmpty();
  }
}
