package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Hashes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * A question to the user's package index.
 *
 * @param requirements without markers, which have been evaluated for the guest
 * @param present what is there already, by canonical name; it is never replaced
 * @param constraints what the present packages ask of others
 * @param fallback what a lockfile could supply if the index has no wheel for it
 */
public record IndexQuery(
    Target target,
    List<String> requirements,
    Map<String, Version> present,
    List<String> constraints,
    Fallback fallback) {

  /**
   * A lockfile's entries, which are read only if the query has no kept answer.
   *
   * @param identity a text that changes when the entries do
   */
  record Fallback(String identity, Supplier<Collection<LockEntry>> entries) {
    static final Fallback NONE = new Fallback("", List::of);

    /** The versions of its wheels, by canonical name. */
    Map<String, Version> versions() {
      Map<String, Version> versions = new TreeMap<>();
      for (LockEntry entry : entries.get()) {
        if (entry.isWheel() && entry.type().equals("package")) {
          StubWheels.add(versions, entry.name(), entry.version());
        }
      }
      return versions;
    }
  }

  /** Leaves out the requirements that do not apply to the guest, or name what is present. */
  public static IndexQuery of(
      Target target,
      List<Requirement> requirements,
      Map<String, Version> present,
      Collection<Wheel> presentWheels,
      Fallback fallback) {
    List<String> wanted =
        requirements.stream()
            .filter(
                requirement ->
                    requirement.marker().holds(target, "")
                        && !present.containsKey(requirement.key()))
            .map(Requirement::toString)
            .sorted()
            .distinct()
            .toList();
    Set<String> constraints = new TreeSet<>();
    for (Wheel wheel : presentWheels) {
      for (Requirement need : wheel.requirements(target, "")) {
        if (!present.containsKey(need.key())) {
          constraints.add(need.key() + need.specifier());
        }
      }
    }

    return new IndexQuery(
        target, wanted, new TreeMap<>(present), List.copyOf(constraints), fallback);
  }

  /** Equal for questions that must get the same answer. */
  String key() {
    return Hashes.sha256(
        String.join(
            "\n",
            target.python(),
            target.platforms().get(0),
            requirements.toString(),
            present.toString(),
            constraints.toString(),
            fallback.identity));
  }
}
