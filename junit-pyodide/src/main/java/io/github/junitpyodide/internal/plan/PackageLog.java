package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.Provenance;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * The packages that have been planned for a cell, including tools and the packages that tests load
 * later.
 */
public final class PackageLog {
  private final Set<LoggedPackage> packages = new CopyOnWriteArraySet<>();

  /**
   * What the report shows of a package.
   *
   * @param sha256 the hash of its wheel or archive, before any patch
   * @param isUnderTest whether the package is under test, as opposed to being a dependency
   */
  public record LoggedPackage(
      String name,
      String version,
      String fileName,
      String sha256,
      Provenance provenance,
      boolean isUnderTest) {}

  /** Notes packages, and prints where they come from if the user has asked for that. */
  void add(ResolvedSpec resolved, List<PlannedPackage> planned, Set<String> underTest) {
    List<LoggedPackage> added = new ArrayList<>();
    for (PlannedPackage each : planned) {
      added.add(
          new LoggedPackage(
              each.name(),
              each.version(),
              each.fileName(),
              each.fileSha256(),
              each.provenance(),
              underTest.contains(ProjectNames.canonical(each.name()))));
      if (resolved.showsPackages()) {
        resolved
            .inputs()
            .progress()
            .sayOnce(
                "Package on Pyodide %s: %s, from %s"
                    .formatted(resolved.release().version(), each, each.provenance()));
      }
    }
    packages.addAll(added);
  }

  /** Returns the packages in the order in which they were planned. */
  public List<LoggedPackage> packages() {
    return List.copyOf(packages);
  }
}
