package io.github.junitpyodide.internal.interpreter.source;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the string constants of a Kotlin file. Where {@code trimIndent()} or {@code trimMargin()}
 * follows a raw string, the constant is the result of that call. A template is kept as it is
 * written.
 */
final class KotlinLiterals extends LiteralScanner {
  private static final Pattern TRIM = Pattern.compile("\\s*\\.trim(Indent|Margin)\\(\\)");
  private static final Pattern PIECE =
      Pattern.compile("\\\\u\\p{XDigit}{4}|\\\\.|[^\\\\]+", Pattern.DOTALL);

  /** The usual ways to write a dollar sign in a raw string. */
  private static final Pattern DOLLAR = Pattern.compile("\\$\\{(?:'\\$'|\"\\$\")}");

  private KotlinLiterals(String text) {
    super(text);
  }

  /**
   * Returns the constants in order. For a file that does not compile, returns those that could be
   * read.
   */
  static List<StringLiteral> in(String source) {
    return new KotlinLiterals(source).scan();
  }

  @Override
  void readToken() {
    if (text.startsWith("//", at)) {
      skipTo(endOf("\n", at, false));
    } else if (text.startsWith("/*", at)) {
      skipNestedComments();
    } else if (text.charAt(at) == '`') {
      finishLiteral();
      skipTo(endOf("`", at + 1, false) + 1);
    } else if (text.startsWith(BLOCK, at)) {
      readRawString();
    } else if (text.charAt(at) == '"') {
      readString();
    } else {
      skipCode();
    }
  }

  private void skipNestedComments() {
    int depth = 0;
    do {
      int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
      depth += change;
      skipTo(at + (change == 0 ? 1 : 2));
    } while (depth > 0 && at < text.length());
  }

  private void readString() {
    // A quote inside a template may be misread. Stopping at the end of the line keeps that mistake
    // from affecting later lines.
    int end = Math.min(endOf("\"", at + 1, true), endOf("\n", at, false));
    for (Matcher piece = PIECE.matcher(text).region(at + 1, end); piece.find(); ) {
      append(unescape(piece.group()), line);
    }
    skipTo(end + 1);
  }

  private static String unescape(String piece) {
    if (!piece.startsWith("\\")) {
      return piece;
    } else if (piece.length() > 2) {
      return Character.toString(Integer.parseInt(piece.substring(2), 16));
    }
    return "tbnr".contains(piece.substring(1)) ? piece.translateEscapes() : piece.substring(1);
  }

  private void readRawString() {
    int start = at + BLOCK.length();
    int end = endOf(BLOCK, start, false);
    // If more than three quotes end a raw string, the last three close it.
    while (text.startsWith(BLOCK, end + 1)) {
      end++;
    }
    String raw = DOLLAR.matcher(text.substring(start, end)).replaceAll("\\$");
    List<String> lines = new ArrayList<>(List.of(raw.split("\n", -1)));
    int firstLine = line;
    skipTo(end + BLOCK.length());
    Matcher trim = TRIM.matcher(text).region(at, text.length());
    if (trim.lookingAt()) {
      firstLine += lines.get(0).isBlank() ? 1 : 0;
      trim(lines, trim.group(1).equals("Margin"));
      skipTo(trim.end());
    }
    for (int index = 0; index < lines.size(); index++) {
      append(lines.get(index) + (index + 1 < lines.size() ? "\n" : ""), firstLine + index);
    }
  }

  private static void trim(List<String> lines, boolean toMargin) {
    if (lines.get(lines.size() - 1).isBlank()) {
      lines.remove(lines.size() - 1);
    }
    if (!lines.isEmpty() && lines.get(0).isBlank()) {
      lines.remove(0);
    }
    int indent =
        lines.stream()
            .filter(each -> !each.isBlank())
            .mapToInt(each -> each.length() - each.stripLeading().length())
            .min()
            .orElse(0);
    lines.replaceAll(
        each ->
            toMargin
                ? each.replaceFirst("^\\s*\\|", "")
                : each.substring(Math.min(indent, each.length())));
  }
}
