package io.github.junitpyodide.internal.interpreter.source;

import java.util.ArrayList;
import java.util.List;

/**
 * The base of the Java and Kotlin scanners. It holds the current position and the constant that is
 * being read.
 */
abstract class LiteralScanner {
  static final String BLOCK = "\"\"\"";

  final String text;
  int at;
  int line = 1;

  private final List<StringLiteral> found = new ArrayList<>();
  private final StringBuilder value = new StringBuilder();
  private final List<Integer> lines = new ArrayList<>();

  LiteralScanner(String text) {
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /** Reads a comment, a string or a character of other code, and moves past it. */
  abstract void readToken();

  List<StringLiteral> scan() {
    while (at < text.length()) {
      readToken();
    }
    finishLiteral();
    return found;
  }

  /**
   * Skips a character, or a character literal. Anything but white space or a {@code +} ends the
   * current constant.
   */
  void skipCode() {
    char next = text.charAt(at);
    if (next != '+' && !Character.isWhitespace(next)) {
      finishLiteral();
    }
    skipTo(next == '\'' ? endOf("'", at + 1, true) + 1 : at + 1);
  }

  int endOf(String closer, int from, boolean escapes) {
    int index = from;
    while (index < text.length() && !text.startsWith(closer, index)) {
      index += escapes && text.charAt(index) == '\\' ? 2 : 1;
    }
    return Math.min(index, text.length());
  }

  void skipTo(int end) {
    for (; at < Math.min(end, text.length()); at++) {
      if (text.charAt(at) == '\n') {
        line++;
      }
    }
  }

  /**
   * Appends text to the current constant. Only the last character of {@code piece} may be a line
   * feed.
   */
  void append(String piece, int lineInFile) {
    if (!piece.isEmpty() && (value.isEmpty() || value.charAt(value.length() - 1) == '\n')) {
      lines.add(lineInFile);
    }
    value.append(piece);
  }

  void finishLiteral() {
    if (!value.isEmpty()) {
      found.add(new StringLiteral(value.toString(), List.copyOf(lines)));
      value.setLength(0);
      lines.clear();
    }
  }
}
