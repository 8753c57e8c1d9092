package io.github.junitpyodide.internal.plan.resolution;

import java.util.Optional;

/** A place that packages may come from. {@link Sources} holds the order of precedence. */
interface Source {
  /** Returns whether this source knows a project by its canonical name. Fetches no package. */
  boolean lists(String key);

  /**
   * Returns this source's build of a project, if it has one that may be used for the need. The
   * caller checks the version, and does not try a later source if that version does not fit.
   */
  Optional<Candidate> find(String key, Need need);
}
