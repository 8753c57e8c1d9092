package io.github.junitpyodide.internal.formats.toml;

import java.util.stream.IntStream;

/**
 * A TOML text that is safe to give to tomlj. It is within the limits, which must be checked first
 * because tomlj builds the whole syntax tree at once. Its blank lines and comment lines are left
 * out, because tomlj's time grows with the square of the number of such lines in a row.
 */
final class ScreenedText {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_BARE_LENGTH = 1000;

  /** Tokens are counted as the same data would have them in JSON. */
  private static final int MAX_TOKENS = 1_000_000;

  private final String text;
  private final int[] originalLines;

  ScreenedText(String original) throws TomlException {
    requireWithinLimits(original);
    StringBuilder kept = new StringBuilder();
    IntStream.Builder numbers = IntStream.builder();
    int line = 1;
    for (int start = 0, end; start < original.length(); start = end) {
      end = endOfLogicalLine(original, start);
      String piece = original.substring(start, end);
      int lineFeeds = lineFeedsIn(piece);
      if (!isBlankOrComment(piece)) {
        kept.append(piece);
        IntStream.range(line, line + lineFeeds + (piece.endsWith("\n") ? 0 : 1)).forEach(numbers);
      }
      line += lineFeeds;
    }
    text = kept.toString();
    originalLines = numbers.add(line).build().toArray();
  }

  String text() {
    return text;
  }

  /** Returns the number that a line of {@link #text} has in the original. Both count from 1. */
  int originalLine(int line) {
    return originalLines[Math.min(line, originalLines.length) - 1];
  }

  private static void requireWithinLimits(String text) throws TomlException {
    int tokens = 0;
    int brackets = 0;
    int keyParts = 0;
    int bareLength = 0;
    for (int at = 0; at < text.length(); at = skip(text, at)) {
      char c = text.charAt(at);
      bareLength = Character.isLetterOrDigit(c) || c == '_' ? bareLength + 1 : 0;
      switch (c) {
        case '[', '{' -> {
          brackets++;
          tokens += 2;
        }
        case ']', '}' -> brackets = Math.max(0, brackets - 1);
        case '.' -> {
          keyParts++;
          tokens += 3;
        }
        case '=', ',', '\n' -> {
          keyParts = 0;
          tokens += c == '\n' ? 0 : 1;
        }
        default -> {}
      }
      if (tokens > MAX_TOKENS || brackets + keyParts > MAX_DEPTH || bareLength > MAX_BARE_LENGTH) {
        throw new TomlException(
            "is past a limit: 64 levels of nesting, 1,000,000 tokens, or the length of a key or number. Check that it is the right file",
            lineFeedsIn(text.substring(0, at)) + 1,
            0);
      }
    }
  }

  /**
   * Returns whether a line can be left out. A carriage return inside a comment is a mistake that
   * tomlj must see.
   */
  private static boolean isBlankOrComment(String line) {
    String content = line.strip();
    return content.isEmpty() || (content.startsWith("#") && content.indexOf('\r') < 0);
  }

  private static int lineFeedsIn(String text) {
    int count = 0;
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      count++;
    }
    return count;
  }

  /** Returns the index after the next line feed that is not inside a string. */
  private static int endOfLogicalLine(String text, int start) {
    int at = start;
    while (at < text.length() && text.charAt(at) != '\n') {
      at = skip(text, at);
    }
    return Math.min(at + 1, text.length());
  }

  /** Returns the index after the string, comment or other character that starts at an index. */
  private static int skip(String text, int start) {
    return switch (text.charAt(start)) {
      case '"', '\'' -> endOfString(text, start);
      case '#' -> {
        int end = text.indexOf('\n', start);
        yield end < 0 ? text.length() : end;
      }
      default -> start + 1;
    };
  }

  /**
   * Returns the index after a string. A one-line string that is not closed ends with its line,
   * where tomlj resumes too.
   */
  private static int endOfString(String text, int start) {
    char quote = text.charAt(start);
    String triple = String.valueOf(quote).repeat(3);
    boolean isMultiline = text.startsWith(triple, start);
    String delimiter = isMultiline ? triple : String.valueOf(quote);
    int at = start + delimiter.length();
    while (at < text.length() && !text.startsWith(delimiter, at)) {
      if (!isMultiline && text.charAt(at) == '\n') {
        return at;
      }
      at += quote == '"' && text.charAt(at) == '\\' ? 2 : 1;
    }
    // A multi-line string may end with quotes of its own, just before the delimiter.
    while (isMultiline && text.startsWith(delimiter, at + 1)) {
      at++;
    }
    return at + delimiter.length();
  }
}
