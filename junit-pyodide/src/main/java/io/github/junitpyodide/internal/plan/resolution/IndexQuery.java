package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.packaging.Marker;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Urls;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A question to the user's package index.
 *
 * @param needs the needs whose markers hold in the guest
 * @param present the versions, by canonical name, of packages that the index must not replace
 * @param constraints the versions that the present packages and the user require of other packages
 * @param fallback the lockfile's builds that may be used in place of the index's wheels
 */
record IndexQuery(
    Target target,
    List<Need> needs,
    Map<String, Version> present,
    List<String> constraints,
    Fallback fallback,
    InstallRules rules) {

  /**
   * A lockfile's entries, which are read only if the query has no kept answer.
   *
   * @param identity a text that changes when the entries do
   * @param isPreferred whether its versions are used wherever they fit, and not only where the
   *     index has no wheel
   * @param exceptions the projects for which the index is preferred all the same
   */
  record Fallback(
      String identity,
      Supplier<Collection<LockEntry>> entries,
      boolean isPreferred,
      Set<String> exceptions) {
    static final Fallback NONE = new Fallback("", List::of, false, Set.of());

    Fallback preferredExceptFor(Set<String> projects) {
      return new Fallback(identity, entries, true, projects);
    }

    /** Returns the versions of the lockfile's wheels, by canonical name. */
    Map<String, Version> versions() {
      Map<String, Version> versions = new TreeMap<>();
      for (LockEntry entry : entries.get()) {
        if (entry.isWheel() && entry.isPackage()) {
          StubWheels.add(versions, entry.name(), entry.version());
        }
      }
      versions.keySet().removeAll(exceptions);
      return versions;
    }
  }

  /** Makes a query for the needs, except those that name a present project. */
  static IndexQuery of(
      Target target,
      Collection<Need> needs,
      Map<String, Version> present,
      Collection<Wheel> presentWheels,
      Fallback fallback,
      InstallRules rules) {
    List<Need> wanted = needs.stream().filter(need -> !present.containsKey(need.key())).toList();

    List<String> constraints =
        Stream.concat(
                presentWheels.stream().flatMap(wheel -> wheel.requirements(target, "").stream()),
                rules.constraints().stream().map(Need::requirement))
            .filter(each -> !present.containsKey(each.key()))
            .map(each -> each.key() + each.specifier())
            .sorted()
            .distinct()
            .toList();
    return new IndexQuery(target, wanted, new TreeMap<>(present), constraints, fallback, rules);
  }

  /** Returns the requirements that must be met, without markers. */
  List<String> required() {
    return needs.stream()
        .filter(need -> need.reason() != Need.Reason.OF_TESTS)
        .map(need -> need.requirement().toString())
        .sorted()
        .distinct()
        .toList();
  }

  /**
   * Returns the test dependencies without their extras, which a later query asks for. If an extra
   * needs a project with no wheel, uv would otherwise choose a release so old that it lacks the
   * extra.
   */
  List<String> optional() {
    return needs.stream()
        .filter(need -> need.reason() == Need.Reason.OF_TESTS)
        .map(need -> withoutExtras(need.requirement()))
        .sorted()
        .distinct()
        .toList();
  }

  /** Returns the requirements and the target, for messages. */
  String describe() {
    List<String> all = Stream.concat(required().stream(), optional().stream()).distinct().toList();
    return Urls.redact(String.join(", ", all)) + " for " + target;
  }

  static String withoutExtras(Requirement requirement) {
    return new Requirement(
            requirement.key(), List.of(), requirement.specifier(), requirement.url(), Marker.ALWAYS)
        .toString();
  }

  /** Returns a key that is equal for queries that must get the same answer from one index. */
  String key() {
    return Hashes.sha256(
        String.join(
            "\n",
            target.python(),
            target.platforms().get(0),
            required().toString(),
            optional().toString(),
            present.toString(),
            constraints.toString(),
            fallback.identity + " " + fallback.isPreferred + new TreeSet<>(fallback.exceptions),
            rules.key()));
  }
}
