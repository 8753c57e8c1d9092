package io.github.junitpyodide.internal.environment;

import io.github.junitpyodide.internal.lock.LockEntry;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.wheel.Requirement;
import io.github.junitpyodide.internal.wheel.Target;
import io.github.junitpyodide.internal.wheel.Version;
import io.github.junitpyodide.internal.wheel.Wheel;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A question to the user's package index.
 *
 * @param requirements without markers, which have been evaluated for the guest
 * @param present what is there already, by canonical name; it is never replaced
 * @param constraints what the present packages ask of others
 * @param locked what a lockfile could supply if the index has no wheel for it
 */
record IndexQuery(
    Target target,
    List<String> requirements,
    Map<String, Version> present,
    List<String> constraints,
    Map<String, Version> locked) {

  /** Leaves out the requirements that do not apply to the guest, or name what is present. */
  static IndexQuery of(
      Target target,
      List<Requirement> requirements,
      Map<String, Version> present,
      Collection<Wheel> presentWheels,
      Collection<LockEntry> lockEntries) {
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
    Map<String, Version> locked = new TreeMap<>();
    for (LockEntry entry : lockEntries) {
      if (entry.isWheel() && entry.type().equals("package")) {
        StandIns.add(locked, entry.name(), entry.version());
      }
    }
    return new IndexQuery(target, wanted, new TreeMap<>(present), List.copyOf(constraints), locked);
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
            locked.toString()));
  }
}
