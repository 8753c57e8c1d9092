package io.github.junitpyodide.internal.run.suite;

import java.util.Locale;
import java.util.Optional;

/** What runs a suite in the guest. */
public enum TestFramework {
  PYTEST,
  UNITTEST,
  DOCTEST;

  /** Those that this library is tested with, since it changes private parts of pytest. */
  private static final String PYTEST_VERSIONS = "pytest>=7.2,<9.3";

  /** The tool that it needs in the guest. */
  public Optional<String> requirement() {
    return this == PYTEST ? Optional.of(PYTEST_VERSIONS) : Optional.empty();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
