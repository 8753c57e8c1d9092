package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.interpreter.boot.PytestSnapshot;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The pytest of a setup, with the packages that it imports. */
record PytestPackages(List<PlannedPackage> packages) implements PytestSnapshot.Packages {
  private static final Set<String> NAMES =
      Set.of("pytest", "pluggy", "iniconfig", "packaging", "pygments");

  /**
   * The oldest pytest that gets a snapshot. Earlier releases import packages beyond {@link #NAMES}.
   */
  private static final Version OLDEST = Version.parse("8");

  /**
   * Returns pytest and its dependencies if they can be imported before anything else is installed.
   * That requires a recent pytest and no coverage measurement. None of the packages may be under
   * test, patched or compiled, and no other package may replace one of their files.
   *
   * @param all the plan's packages, and what is installed for pytest's sake
   */
  static Optional<PytestPackages> of(GuestSetup setup, List<PlannedPackage> all) {
    List<PlannedPackage> own =
        all.stream()
            .filter(each -> NAMES.contains(nameOf(each)))
            .sorted(Comparator.comparing(PytestPackages::nameOf))
            .toList();
    List<PlannedPackage> others =
        all.stream().filter(each -> !NAMES.contains(nameOf(each))).toList();
    boolean fits =
        setup.options().coverage().packages().isEmpty()
            && own.stream().anyMatch(PytestPackages::isRecentPytest)
            && own.stream().allMatch(each -> isPlainTool(setup, each))
            && !shareAFile(own, others);
    return fits ? Optional.of(new PytestPackages(own)) : Optional.empty();
  }

  private static String nameOf(PlannedPackage planned) {
    return ProjectNames.canonical(planned.name());
  }

  private static boolean isRecentPytest(PlannedPackage planned) {
    return nameOf(planned).equals("pytest")
        && Version.tryParse(planned.version()).filter(it -> it.compareTo(OLDEST) >= 0).isPresent();
  }

  private static boolean isPlainTool(GuestSetup setup, PlannedPackage planned) {
    return !setup.underTest().contains(nameOf(planned))
        && planned.libraries().isEmpty()
        && planned.installation().patchedPaths().isEmpty();
  }

  private static boolean shareAFile(List<PlannedPackage> own, List<PlannedPackage> others) {
    Set<String> paths = new HashSet<>();
    own.forEach(each -> paths.addAll(each.installation().paths()));
    paths.removeIf(path -> !path.endsWith(".py"));
    return others.stream()
        .map(PlannedPackage::installation)
        .anyMatch(
            other ->
                other.paths().stream().anyMatch(paths::contains)
                    || other.patchedPaths().stream().anyMatch(paths::contains));
  }

  @Override
  public String fingerprint() {
    return packages.stream().map(PlannedPackage::sha256).collect(Collectors.joining(" "));
  }

  @Override
  public void write(Installation.Sink sink) throws IOException {
    for (PlannedPackage each : packages) {
      each.install(sink);
    }
  }
}
