package io.github.junitpyodide.internal.interpreter;

import java.util.Locale;

/**
 * Where a package came from.
 *
 * @param location a wheel's path, a lockfile's name, a release, or an index's server or directory;
 *     it has no secret in it
 */
public record Provenance(SourceKind kind, String location) {
  /** The kind of source that supplied a package. */
  public enum SourceKind {
    WHEEL,
    DISTRIBUTION,
    LOCKFILE,
    INDEX;

    /** Returns the kind's name in messages and reports. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public String toString() {
    return "the " + kind.word() + " " + location;
  }
}
