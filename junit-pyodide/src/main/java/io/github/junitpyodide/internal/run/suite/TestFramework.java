package io.github.junitpyodide.internal.run.suite;

import java.util.Locale;
import java.util.Optional;

/** What runs a suite in the guest. */
public enum TestFramework {
  PYTEST,
  UNITTEST,
  DOCTEST;

  /**
   * The versions of pytest that this library is tested with. It changes private parts of pytest, so
   * it accepts no others.
   */
  private static final String PYTEST_VERSIONS = "pytest>=7.2,<9.3";

  /** Returns the requirement that must be installed in the guest, if the framework has one. */
  public Optional<String> requirement() {
    return this == PYTEST ? Optional.of(PYTEST_VERSIONS) : Optional.empty();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
