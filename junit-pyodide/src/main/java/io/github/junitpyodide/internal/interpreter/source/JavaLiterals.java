package io.github.junitpyodide.internal.interpreter.source;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the string constants of a Java file, with the line on which each of their lines starts. */
final class JavaLiterals {

  /**
   * A text block, a string, or several of them joined by {@code +}.
   *
   * @param lines for each line of the value, its line in the file
   */
  record StringLiteral(String value, List<Integer> lines) {}

  private static final String BLOCK = "\"\"\"";

  private final String text;
  private final List<StringLiteral> found = new ArrayList<>();
  private final StringBuilder value = new StringBuilder();
  private final List<Integer> lines = new ArrayList<>();
  private int at;
  private int line = 1;

  private JavaLiterals(String text) {
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /** The constants, in order. A file that does not compile gives what could be read. */
  static List<StringLiteral> in(String source) {
    return new JavaLiterals(source).scan();
  }

  private List<StringLiteral> scan() {
    while (at < text.length()) {
      char next = text.charAt(at);
      if (text.startsWith("//", at)) {
        skipTo(endOf("\n", at, false));
      } else if (text.startsWith("/*", at)) {
        skipTo(endOf("*/", at + 2, false) + 2);
      } else if (text.startsWith(BLOCK, at)) {
        int start = Math.min(endOf("\n", at, false) + 1, text.length());
        int end = endOf(BLOCK, start, true);
        append(text.substring(start, end).stripIndent(), line + 1);
        skipTo(end + BLOCK.length());
      } else if (next == '"') {
        int end = endOf("\"", at + 1, true);
        append(text.substring(at + 1, end), line);
        skipTo(end + 1);
      } else {
        if (next != '+' && !Character.isWhitespace(next)) {
          finishLiteral();
        }
        skipTo(next == '\'' ? endOf("'", at + 1, true) + 1 : at + 1);
      }
    }
    finishLiteral();
    return found;
  }

  private int endOf(String closer, int from, boolean escapes) {
    int index = from;
    while (index < text.length() && !text.startsWith(closer, index)) {
      index += escapes && text.charAt(index) == '\\' ? 2 : 1;
    }
    return Math.min(index, text.length());
  }

  private void skipTo(int end) {
    for (; at < Math.min(end, text.length()); at++) {
      if (text.charAt(at) == '\n') {
        line++;
      }
    }
  }

  private void append(String raw, int firstLine) {
    int current = firstLine;
    Matcher piece = Escapes.PIECE.matcher(raw);
    while (piece.find()) {
      String meant = Escapes.translate(piece.group());
      if (!meant.isEmpty() && (value.isEmpty() || value.charAt(value.length() - 1) == '\n')) {
        lines.add(current);
      }
      value.append(meant);
      if (piece.group().endsWith("\n")) {
        current++;
      }
    }
  }

  private void finishLiteral() {
    if (!value.isEmpty()) {
      found.add(new StringLiteral(value.toString(), List.copyOf(lines)));
      value.setLength(0);
      lines.clear();
    }
  }

  private static final class Escapes {
    static final Pattern PIECE =
        Pattern.compile(
            "\\\\u+\\p{XDigit}{4}|\\\\[0-3][0-7]{2}|\\\\[0-7]{1,2}|\\\\.|[^\\\\\n]+|\n",
            Pattern.DOTALL);

    static String translate(String piece) {
      try {
        return piece.startsWith("\\u") && piece.length() > 5
            ? Character.toString(Integer.parseInt(piece.substring(piece.length() - 4), 16))
            : piece.translateEscapes();
      } catch (IllegalArgumentException e) {
        return piece;
      }
    }
  }
}
