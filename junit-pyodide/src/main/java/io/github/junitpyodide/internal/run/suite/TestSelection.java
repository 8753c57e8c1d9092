package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.plan.spec.Configuration;
import java.util.Optional;

/**
 * The key {@code suite.test}, which narrows every suite to one test, or to one file, class or
 * parameterized function.
 *
 * @param id the selected id, or an empty string if all tests run
 */
public record TestSelection(String id) {
  /** The configuration key, without its prefix. */
  public static final String KEY = "suite.test";

  static TestSelection of(Configuration configuration) {
    return new TestSelection(configuration.read(KEY, "a test's id", Optional::of).orElse(""));
  }

  boolean holds(String test) {
    return id.isEmpty() || isWithin(test, id);
  }

  /** Returns whether a file or class has a selected test, or may have one. */
  boolean overlaps(String part) {
    return holds(part) || isWithin(id, part);
  }

  /**
   * Returns whether a file may have a selected test. Only pytest's ids name their file, so any
   * other id may be in any file.
   */
  boolean mayBeIn(String file) {
    return !id.contains("::") || overlaps(file);
  }

  private static boolean isWithin(String inner, String outer) {
    return inner.startsWith(outer)
        && inner.substring(outer.length()).matches("(?s)|(::|[\\[/.]).*");
  }
}
