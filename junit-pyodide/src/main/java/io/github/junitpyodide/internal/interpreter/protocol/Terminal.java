package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;

/**
 * The terminal for which pytest renders its text.
 *
 * @param lastFailed the ids of the tests that failed last time, for {@code --lf} and {@code --ff}
 */
public record Terminal(int width, boolean colour, List<String> lastFailed) {
  OutgoingObject encode() {
    return OutgoingObject.ofType("terminal")
        .put("width", width)
        .put("colour", colour)
        .put("lastFailed", lastFailed);
  }
}
