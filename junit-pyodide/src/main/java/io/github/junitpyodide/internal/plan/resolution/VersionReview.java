package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.formats.packaging.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How the versions that the guest gets compare with those that Linux would get.
 *
 * @param degraded the projects for which the guest gets an older version than Linux, or a
 *     pre-release that Linux does not need and whose project the user has not named
 * @param warnings one warning for each outdated version and each pre-release that is not pinned
 */
record VersionReview(Set<String> degraded, List<String> warnings) {
  static final VersionReview FINE = new VersionReview(Set.of(), List.of());

  static VersionReview of(IndexQuery query, List<Uv.Link> links, Map<String, Version> onLinux) {
    Set<String> degraded = new HashSet<>();
    List<String> warnings = new ArrayList<>();
    for (Uv.Link link : links) {
      String project = link.name().project();
      Version version = link.name().version();
      Version elsewhere = onLinux.getOrDefault(project, version);
      if (elsewhere.compareTo(version) > 0) {
        degraded.add(project);
        warnings.add(
            "Warning: %1$s resolved to %2$s, although %3$s exists. Newer releases, or what they need, have no wheel for %4$s. If you mean this version, pin it: %1$s==%2$s"
                .formatted(project, version, elsewhere, query.target()));
      } else if (version.isPreRelease() && !isPinned(query, project)) {
        if (!version.equals(onLinux.get(project)) && !isNamed(query, project)) {
          degraded.add(project);
        }
        warnings.add(
            "Warning: %1$s resolved to the pre-release %2$s.%3$s If you mean this version, pin it: %1$s==%2$s"
                .formatted(
                    project,
                    version,
                    elsewhere.isPreRelease()
                        ? ""
                        : " No final release that fits has a wheel for " + query.target() + "."));
      }
    }
    return new VersionReview(degraded, warnings);
  }

  private static boolean isNamed(IndexQuery query, String project) {
    return query.needs().stream()
        .anyMatch(need -> need.isNamedByUser() && need.key().equals(project));
  }

  private static boolean isPinned(IndexQuery query, String project) {
    return query.needs().stream()
        .map(Need::requirement)
        .filter(requirement -> requirement.key().equals(project))
        .anyMatch(each -> each.url() != null || each.specifier().toString().matches("==[^*]*"));
  }
}
