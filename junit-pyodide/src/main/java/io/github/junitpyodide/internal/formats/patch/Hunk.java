package io.github.junitpyodide.internal.formats.patch;

import java.util.List;

/**
 * One {@code @@} section of a diff.
 *
 * @param header its first line, for messages
 * @param oldIndex how many lines of the old file come before it
 * @param newIndex how many lines of the new file come before it
 * @param lines each with its leading space, minus or plus, and without its line end
 * @param oldIsOpen whether it ends the old file, with no line end
 * @param newIsOpen whether it ends the new file, with no line end
 */
record Hunk(
    String header,
    int oldIndex,
    int newIndex,
    List<String> lines,
    boolean oldIsOpen,
    boolean newIsOpen) {

  /** Returns the lines that the hunk expects in the file. */
  List<String> before() {
    return lines.stream().filter(line -> line.charAt(0) != '+').map(l -> l.substring(1)).toList();
  }

  int leadingContext() {
    return (int) lines.stream().takeWhile(line -> line.charAt(0) == ' ').count();
  }

  int trailingContext() {
    int count = 0;
    while (count < lines.size() && lines.get(lines.size() - 1 - count).charAt(0) == ' ') {
      count++;
    }
    return count;
  }

  /** Returns the hunk that undoes this one. */
  Hunk reversed() {
    List<String> swapped =
        lines.stream()
            .map(
                line ->
                    switch (line.charAt(0)) {
                      case '+' -> "-" + line.substring(1);
                      case '-' -> "+" + line.substring(1);
                      default -> line;
                    })
            .toList();
    return new Hunk(header, newIndex, oldIndex, swapped, newIsOpen, oldIsOpen);
  }
}
