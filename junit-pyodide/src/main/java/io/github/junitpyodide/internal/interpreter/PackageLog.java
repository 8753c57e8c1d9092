package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/** The packages that were planned for an interpreter, with tools and others that came later. */
public final class PackageLog {
  private final Set<LoggedPackage> packages = new CopyOnWriteArraySet<>();
  private final @Nullable String heading;

  /**
   * What is kept of a package.
   *
   * @param sha256 that of its wheel or archive, before any patch
   */
  public record LoggedPackage(
      String name, String version, String fileName, String sha256, Provenance provenance) {}

  /** Unless the heading is null, each package is printed after it. */
  public PackageLog(@Nullable String heading) {
    this.heading = heading;
  }

  /** Notes packages, and gives them back. */
  public List<PlannedPackage> add(List<PlannedPackage> planned) {
    List<LoggedPackage> added = new ArrayList<>();
    for (PlannedPackage each : planned) {
      String sha256 = Cache.sha256(each.installation().archive().file());
      added.add(
          new LoggedPackage(
              each.name(), each.version(), each.fileName(), sha256, each.provenance()));
      if (heading != null) {
        Progress.sayOnce(heading + ": " + each + ", from " + each.provenance());
      }
    }
    packages.addAll(added);
    return planned;
  }

  /** In the order in which they were planned. */
  public List<LoggedPackage> packages() {
    return List.copyOf(packages);
  }
}
