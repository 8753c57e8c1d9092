package io.github.junitpyodide.internal.formats.project;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the line of every key and array element in valid TOML. Jackson, which parses the values,
 * keeps no positions.
 */
final class TomlLines {
  /** The line of a value, and those of its children by key or by index. */
  static final class Entry {
    final int line;
    final Map<String, Entry> children = new HashMap<>();
    private boolean isArrayOfTables;

    Entry(int line) {
      this.line = line;
    }
  }

  private static final Pattern UNICODE_ESCAPE = Pattern.compile("\\\\u(\\p{XDigit}{4})");

  private final String text;
  private int at;
  private int line = 1;

  private TomlLines(String text) {
    this.text = text;
  }

  static Entry scan(String text) {
    return new TomlLines(text).document();
  }

  private Entry document() {
    Entry root = new Entry(1);
    Entry table = root;
    while (skipBlank()) {
      if (accept("[[")) {
        Entry array = key(root);
        array.isArrayOfTables = true;
        table = child(array, String.valueOf(array.children.size()));
        accept("]]");
      } else if (accept("[")) {
        table = key(root);
        accept("]");
      } else {
        pair(table);
      }
    }
    return root;
  }

  private void pair(Entry table) {
    Entry entry = key(table);
    accept("=");
    value(entry);
  }

  private Entry key(Entry table) {
    Entry entry = table;
    do {
      if (entry.isArrayOfTables) {
        entry = child(entry, String.valueOf(entry.children.size() - 1));
      }
      skipBlank();
      entry = child(entry, atQuote() ? quotedKey() : until(" \t.=]"));
      skipBlank();
    } while (accept("."));
    return entry;
  }

  private String quotedKey() {
    boolean literal = text.charAt(at) == '\'';
    String key = string();
    return literal
        ? key
        : UNICODE_ESCAPE
            .matcher(key)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  private void value(Entry entry) {
    skipBlank();
    if (accept("[")) {
      while (skipBlank() && !accept("]")) {
        if (!accept(",")) {
          value(child(entry, String.valueOf(entry.children.size())));
        }
      }
    } else if (accept("{")) {
      while (skipBlank() && !accept("}")) {
        if (!accept(",")) {
          pair(entry);
        }
      }
    } else if (atQuote()) {
      string();
    } else {
      until(",]}#\n");
    }
  }

  private boolean atQuote() {
    return text.startsWith("\"", at) || text.startsWith("'", at);
  }

  private String string() {
    String quote = text.substring(at, at + 1);
    String delimiter = text.startsWith(quote.repeat(3), at) ? quote.repeat(3) : quote;
    at += delimiter.length();
    int start = at;
    while (at < text.length() && !text.startsWith(delimiter, at)) {
      if (quote.equals("\"") && text.charAt(at) == '\\') {
        advance();
      }
      advance();
    }
    String content = text.substring(start, at);
    accept(delimiter);
    // A multi-line string may end with quotes of its own.
    while (delimiter.length() > 1 && text.startsWith(quote, at)) {
      at++;
    }
    return content;
  }

  /** Takes at least one character, so that scanning ends on any text. */
  private String until(String ends) {
    int start = at;
    do {
      advance();
    } while (at < text.length() && ends.indexOf(text.charAt(at)) < 0);
    return text.substring(start, at);
  }

  /** Skips white space and comments, and tells whether any text is left. */
  private boolean skipBlank() {
    while (at < text.length()) {
      if (text.charAt(at) == '#') {
        until("\n");
      } else if (Character.isWhitespace(text.charAt(at))) {
        advance();
      } else {
        return true;
      }
    }
    return false;
  }

  private void advance() {
    if (at < text.length() && text.charAt(at++) == '\n') {
      line++;
    }
  }

  private boolean accept(String token) {
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private Entry child(Entry parent, String key) {
    return parent.children.computeIfAbsent(key, unused -> new Entry(line));
  }
}
