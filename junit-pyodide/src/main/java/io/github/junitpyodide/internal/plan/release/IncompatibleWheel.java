package io.github.junitpyodide.internal.plan.release;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import java.util.List;
import java.util.function.Predicate;

/**
 * A wheel that does not fit a release.
 *
 * @param reason the rest of a sentence that starts with the wheel's name
 * @param fits tests whether the wheel fits a target
 */
public record IncompatibleWheel(WheelName name, String reason, Predicate<Target> fits) {

  /** Returns the error for a wheel whose tags do not fit. */
  public static PyodideSetupException error(WheelName name, Release release) {
    return error(
        List.of(new IncompatibleWheel(name, "is built for " + name.tags(), name::fits)),
        release,
        "");
  }

  /**
   * Returns the error for a project none of whose builds fits. {@code aside} is printed after the
   * release's name.
   */
  static PyodideSetupException error(
      List<IncompatibleWheel> builds, Release release, String aside) {
    return new PyodideSetupException(
        "No wheel of "
            + builds.get(0).name().project()
            + " fits "
            + release
            + aside
            + ":"
            + builds.stream().map(IncompatibleWheel::line).collect(joining())
            + (builds.stream().anyMatch(build -> Releases.anyFits(build.fits()))
                ? "\nChoose a release that the wheel fits, or build it for "
                : "\nBuild it for ")
            + release.target().usualPlatform()
            + " with \"pyodide build\"."
            + Releases.hintIfNewer(
                builds.stream()
                    .flatMap(build -> build.name().platforms().stream())
                    .filter(platform -> !release.target().platforms().contains(platform))
                    .toList()));
  }

  private String line() {
    return "\n  " + name.fileName() + " " + reason + ", and " + Releases.fitting(fits);
  }
}
