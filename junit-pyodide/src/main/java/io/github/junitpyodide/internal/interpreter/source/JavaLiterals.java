package io.github.junitpyodide.internal.interpreter.source;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the string constants of a Java file. */
final class JavaLiterals extends LiteralScanner {
  private static final Pattern PIECE =
      Pattern.compile(
          "\\\\u+\\p{XDigit}{4}|\\\\[0-3][0-7]{2}|\\\\[0-7]{1,2}|\\\\.|[^\\\\\n]+|\n",
          Pattern.DOTALL);

  private JavaLiterals(String text) {
    super(text);
  }

  /**
   * Returns the constants in order. For a file that does not compile, returns those that could be
   * read.
   */
  static List<StringLiteral> in(String source) {
    return new JavaLiterals(source).scan();
  }

  @Override
  void readToken() {
    char next = text.charAt(at);
    if (text.startsWith("//", at)) {
      skipTo(endOf("\n", at, false));
    } else if (text.startsWith("/*", at)) {
      skipTo(endOf("*/", at + 2, false) + 2);
    } else if (text.startsWith(BLOCK, at)) {
      int start = Math.min(endOf("\n", at, false) + 1, text.length());
      int end = endOf(BLOCK, start, true);
      appendEscaped(text.substring(start, end).stripIndent(), line + 1);
      skipTo(end + BLOCK.length());
    } else if (next == '"') {
      int end = endOf("\"", at + 1, true);
      appendEscaped(text.substring(at + 1, end), line);
      skipTo(end + 1);
    } else {
      skipCode();
    }
  }

  private void appendEscaped(String raw, int firstLine) {
    int current = firstLine;
    Matcher piece = PIECE.matcher(raw);
    while (piece.find()) {
      append(translate(piece.group()), current);
      if (piece.group().endsWith("\n")) {
        current++;
      }
    }
  }

  private static String translate(String piece) {
    try {
      return piece.startsWith("\\u") && piece.length() > 5
          ? Character.toString(Integer.parseInt(piece.substring(piece.length() - 4), 16))
          : piece.translateEscapes();
    } catch (IllegalArgumentException e) {
      return piece;
    }
  }
}
