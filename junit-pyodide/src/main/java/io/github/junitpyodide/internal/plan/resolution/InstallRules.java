package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.formats.project.Dependency;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.support.Urls;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The rules that limit the choice of packages, whoever needs them.
 *
 * @param without the canonical names of the packages that the user leaves out
 * @param constraints versions that a package must have if it is needed
 * @param hashed by canonical name, the requirement that lists the hashes a package's file may have
 */
public record InstallRules(
    Set<String> without,
    List<Need> constraints,
    Map<String, Dependency> hashed,
    List<IndexOption> indexOptions) {
  public static final InstallRules NONE =
      new InstallRules(Set.of(), List.of(), Map.of(), List.of());

  boolean leavesOut(Need need) {
    return without.contains(need.key());
  }

  /** Returns whether a file with this SHA-256 is known to be allowed for a package. */
  boolean allows(String project, String sha256) {
    Dependency pinned = hashed.get(project);
    return pinned == null || pinned.hashes().contains("sha256:" + sha256);
  }

  /** Returns a key that is equal for equal rules. The query's own key covers the constraints. */
  String key() {
    Map<String, List<String>> hashes = new TreeMap<>();
    hashed.forEach((project, pinned) -> hashes.put(project, pinned.hashes()));
    return Urls.redact(new TreeSet<>(without) + " " + hashes + " " + indexOptions);
  }
}
