package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import java.nio.file.Path;

/**
 * Holds TOML to the limits of a lockfile before it is parsed, since the parser builds the whole
 * tree at once. Tokens are counted as the same data would have them in JSON.
 */
final class TomlLimits {
  private static final int MAX_BARE_LENGTH = 1000;

  private TomlLimits() {}

  static void check(String text, Path file) {
    int tokens = 0;
    int brackets = 0;
    int keyParts = 0;
    int bareLength = 0;
    int at = 0;
    while (at < text.length()) {
      char c = text.charAt(at);
      int next = at + 1;
      bareLength = Character.isLetterOrDigit(c) || c == '_' ? bareLength + 1 : 0;
      switch (c) {
        case '"', '\'' -> next = endOfString(text, at);
        case '#' -> next = endOfLine(text, at);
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
      if (tokens > LockText.MAX_TOKENS
          || brackets + keyParts > LockText.MAX_DEPTH
          || bareLength > MAX_BARE_LENGTH) {
        throw new PyodideSetupException(
            file
                + ", line "
                + (text.chars().limit(at).filter(each -> each == '\n').count() + 1)
                + ": the lockfile is past a limit: 64 levels of nesting, 1,000,000 tokens, or the length of a key or number. Check that it is the right file.");
      }
      at = next;
    }
  }

  private static int endOfLine(String text, int start) {
    int end = text.indexOf('\n', start);
    return end < 0 ? text.length() : end;
  }

  private static int endOfString(String text, int start) {
    char quote = text.charAt(start);
    String triple = String.valueOf(quote).repeat(3);
    String delimiter = text.startsWith(triple, start) ? triple : String.valueOf(quote);
    int at = start + delimiter.length();
    while (at < text.length() && !text.startsWith(delimiter, at)) {
      at += quote == '"' && text.charAt(at) == '\\' ? 2 : 1;
    }
    // A multi-line string may end with quotes of its own, just before the delimiter.
    while (delimiter.length() == 3 && text.startsWith(delimiter, at + 1)) {
      at++;
    }
    return at + delimiter.length();
  }
}
