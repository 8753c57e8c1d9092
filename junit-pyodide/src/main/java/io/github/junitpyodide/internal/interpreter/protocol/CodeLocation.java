package io.github.junitpyodide.internal.interpreter.protocol;

import org.jspecify.annotations.Nullable;

/**
 * A line of Python, as in a frame of a traceback.
 *
 * @param text the line's source, or empty if that is unknown
 */
public record CodeLocation(
    String file, int line, @Nullable String module, @Nullable String function, String text) {
  /** Returns a copy of this location with the given line of source. */
  public CodeLocation withText(String source) {
    return new CodeLocation(file, line, module, function, source);
  }
}
