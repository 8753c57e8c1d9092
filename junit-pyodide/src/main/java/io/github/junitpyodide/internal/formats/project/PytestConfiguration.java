package io.github.junitpyodide.internal.formats.project;

import java.util.List;

/** Where pytest looks for its configuration. */
public final class PytestConfiguration {
  /** The names of the files that it reads in a directory. */
  public static final List<String> FILES =
      List.of(
          "pytest.toml",
          ".pytest.toml",
          "pytest.ini",
          ".pytest.ini",
          "pyproject.toml",
          "tox.ini",
          "setup.cfg");

  private PytestConfiguration() {}
}
