package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells which releases a {@code pylock.toml} fits. */
final class PylockReleases {
  private PylockReleases() {}

  /**
   * Returns the candidates that the file allows. Releases for which the fewest packages lack a
   * wheel come first.
   */
  static List<Release> narrow(List<Release> candidates, Pylock pylock, RunSpec spec) {
    Map<Target, Long> lacking = new HashMap<>();
    List<Release> allowed =
        candidates.stream()
            .filter(release -> pylock.whyNotFor(release.target()).isEmpty())
            .sorted(
                Comparator.comparing(
                    release ->
                        lacking.computeIfAbsent(
                            release.target(), target -> countLacking(pylock, target, spec))))
            .toList();
    if (allowed.isEmpty()) {
      Release first = candidates.get(0);
      throw new PyodideSetupException(
          "The lockfile %s does not fit %s: it %s. Choose a release that it fits, or lock again for this one."
              .formatted(pylock.file(), first, pylock.whyNotFor(first.target()).orElseThrow()));
    }
    return allowed;
  }

  /**
   * Counts the packages that have no wheel for a target. A package with no wheel for any release is
   * not counted, because it does not help to choose one.
   */
  private static long countLacking(Pylock pylock, Target target, RunSpec spec) {
    return pylock.select(target, spec.extras(), spec.groups()).values().stream()
        .filter(entry -> entry.wheelFor(target).isEmpty())
        .filter(
            entry ->
                entry.wheels().stream()
                    .anyMatch(wheel -> wheel.name().tags().matches(".*(_wasm32|-any)")))
        .count();
  }
}
