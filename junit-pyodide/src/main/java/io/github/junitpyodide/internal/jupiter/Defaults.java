package io.github.junitpyodide.internal.jupiter;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.RunInPyodide;

/** Carries the annotation that holds where a user has written none. */
@RunInPyodide
final class Defaults {
  static final RunInPyodide ANNOTATION =
      requireNonNull(Defaults.class.getAnnotation(RunInPyodide.class));

  private Defaults() {}
}
