package io.github.junitpyodide.internal.interpreter.value;

import java.util.Locale;

/** Java's names in Python's spelling. */
public final class PythonNames {
  private PythonNames() {}

  /** {@code parseHTTPHeader} as {@code parse_http_header}. */
  public static String snakeCase(String name) {
    return name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_")
        .toLowerCase(Locale.ROOT);
  }
}
