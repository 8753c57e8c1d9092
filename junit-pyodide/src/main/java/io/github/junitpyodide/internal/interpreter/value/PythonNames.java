package io.github.junitpyodide.internal.interpreter.value;

import java.util.Locale;

/** Converts Java names to Python's spelling. */
public final class PythonNames {
  private PythonNames() {}

  /**
   * Converts a name to snake case, so that {@code parseHTTPHeader} becomes {@code
   * parse_http_header}.
   */
  public static String snakeCase(String name) {
    return name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_")
        .toLowerCase(Locale.ROOT);
  }
}
