package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Urls;
import java.util.List;

/**
 * A requirement, together with who needs it and why.
 *
 * @param asker the start of a sentence that the requirement ends, such as {@code a 1.0 needs}
 */
public record Need(Requirement requirement, Reason reason, String asker) {

  /**
   * Why a package is needed, which decides where it may come from and whether it may be left out.
   */
  public enum Reason {
    /** The user or a recipe has named it, to be taken from the wheels or the lockfile. */
    LOCKED,
    /** The user has named it, to be taken from the package index. */
    INDEX,
    /** A dependency of an entry of the lockfile. */
    OF_ENTRY,
    /** A dependency of a wheel. */
    OF_WHEEL,
    /** A test dependency, which is left out if it has no wheel. */
    OF_TESTS
  }

  /** Returns the need for a requirement that the user has named in a setting. */
  public static Need ofUser(Requirement requirement, Reason reason) {
    return new Need(requirement, reason, "You asked for");
  }

  /** Returns a {@code LOCKED} need for each of the requirements whose marker holds. */
  static List<Need> ofUser(List<Requirement> requirements, Target target) {
    return requirements.stream()
        .map(requirement -> ofUser(requirement, Reason.LOCKED))
        .filter(need -> need.holdsFor(target))
        .toList();
  }

  /** Returns the canonical name of the project that is needed. */
  String key() {
    return requirement.key();
  }

  boolean holdsFor(Target target) {
    return requirement.marker().holds(target, "");
  }

  boolean accepts(String version) {
    return requirement.specifier().contains(version);
  }

  boolean isNamedByUser() {
    return reason == Reason.LOCKED || reason == Reason.INDEX;
  }

  @Override
  public String toString() {
    return asker + " " + Urls.redact(requirement.toString());
  }
}
