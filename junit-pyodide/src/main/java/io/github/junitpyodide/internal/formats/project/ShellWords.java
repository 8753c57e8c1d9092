package io.github.junitpyodide.internal.formats.project;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into words as a POSIX shell does, and runs nothing. A quote that is not closed is an
 * {@link IllegalArgumentException}.
 */
final class ShellWords {
  private static final String OPERATORS = "&|;<>()\n";
  private static final int MAX_WORD_LENGTH = 1 << 20;
  private static final Pattern ASSIGNMENT = Pattern.compile("[A-Za-z_]\\w*=");
  private static final Pattern VARIABLE =
      Pattern.compile("\\$(?:([A-Za-z_]\\w*)|\\{([A-Za-z_]\\w*)(?:(:?-)([^{}$`]*))?})");

  /**
   * A word, or an operator such as {@code &&}.
   *
   * @param source as it was written, with its quotes
   */
  record Word(String source, boolean isOperator) {
    boolean isAssignment() {
      return ASSIGNMENT.matcher(source).lookingAt();
    }

    /**
     * Returns whether no part of the word is quoted, so that a shell would expand its wildcards.
     */
    boolean isBare() {
      return source.chars().noneMatch(c -> c == '"' || c == '\'' || c == '\\');
    }

    /**
     * Returns the word's value, or nothing if only a shell could compute it, as for {@code
     * $(date)}.
     */
    Optional<String> expand(Map<String, String> variables) {
      ShellWords reader = new ShellWords(source, variables);
      String value = reader.word("");
      return reader.needsShell ? Optional.empty() : Optional.of(value);
    }
  }

  private final String text;
  private final @Nullable Map<String, String> variables;
  private int at;
  private boolean needsShell;

  /** Starts a reader. If the variables are null, a dollar sign is an ordinary character. */
  private ShellWords(String text, @Nullable Map<String, String> variables) {
    this.text = text;
    this.variables = variables;
  }

  /**
   * Splits as Python's {@code shlex.split} does: quotes are removed, and nothing else is special.
   */
  static List<String> split(String text) {
    ShellWords reader = new ShellWords(text, null);
    List<String> words = new ArrayList<>();
    while (reader.at < text.length()) {
      if (Character.isWhitespace(text.charAt(reader.at))) {
        reader.at++;
      } else {
        words.add(reader.word(" \t\r\n"));
      }
    }
    return words;
  }

  /** Returns the words and operators of a command line, without its comments. */
  static List<Word> parse(String text) {
    ShellWords reader = new ShellWords(text, Map.of());
    List<Word> words = new ArrayList<>();
    while (reader.at < text.length()) {
      int start = reader.at;
      char next = text.charAt(start);
      if (OPERATORS.indexOf(next) >= 0) {
        reader.at += text.startsWith("&&", start) || text.startsWith("||", start) ? 2 : 1;
        words.add(new Word(text.substring(start, reader.at), true));
      } else if (Character.isWhitespace(next) || text.startsWith("\\\n", start)) {
        reader.at += next == '\\' ? 2 : 1;
      } else if (next == '#') {
        int end = text.indexOf('\n', start);
        reader.at = end < 0 ? text.length() : end;
      } else {
        reader.word(" \t\r" + OPERATORS);
        words.add(new Word(text.substring(start, reader.at), false));
      }
    }
    return words;
  }

  /** Returns a word as it would be typed. */
  static String quote(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\"'\"'") + "'";
  }

  private String word(String ends) {
    StringBuilder value = new StringBuilder();
    boolean quoted = false;
    while (at < text.length() && (quoted || ends.indexOf(text.charAt(at)) < 0)) {
      char next = text.charAt(at++);
      if (next == '"') {
        quoted = !quoted;
      } else if (next == '\'' && !quoted) {
        value.append(readThrough('\''));
      } else if (next == '\\' && at < text.length()) {
        escape(value, quoted);
      } else if (next == '$' && variables != null) {
        substitute(value, variables);
      } else if (next == '`' && variables != null) {
        needsShell = true;
        readThrough('`');
      } else {
        value.append(next);
      }
    }
    if (quoted) {
      throw new IllegalArgumentException("a \" is not closed");
    }
    return value.toString();
  }

  private void escape(StringBuilder value, boolean quoted) {
    char escaped = text.charAt(at++);
    if (quoted && (variables == null ? "\"\\" : "\"\\$`\n").indexOf(escaped) < 0) {
      value.append('\\');
    }
    if (escaped != '\n' || variables == null) {
      value.append(escaped);
    }
  }

  private void substitute(StringBuilder value, Map<String, String> known) {
    Matcher variable = VARIABLE.matcher(text).region(at - 1, text.length());
    if (variable.lookingAt()) {
      String found = known.get(Objects.requireNonNullElse(variable.group(1), variable.group(2)));
      boolean unset = found == null || (found.isEmpty() && ":-".equals(variable.group(3)));
      value.append(unset ? Objects.requireNonNullElse(variable.group(4), "") : found);
      at = variable.end();
      if (value.length() > MAX_WORD_LENGTH) {
        throw new IllegalArgumentException("a value is longer than the limit of 1 MiB");
      }
    } else if (text.startsWith("(", at) || text.startsWith("{", at)) {
      needsShell = true;
      skipBrackets(text.charAt(at), text.charAt(at) == '(' ? ')' : '}');
    } else {
      value.append('$');
    }
  }

  private void skipBrackets(char open, char close) {
    int depth = 0;
    do {
      if (at == text.length()) {
        throw new IllegalArgumentException("a " + open + " is not closed");
      }
      char next = text.charAt(at++);
      if (next == '"' || next == '\'') {
        readThrough(next);
      }
      depth += next == open ? 1 : next == close ? -1 : 0;
    } while (depth > 0);
  }

  private String readThrough(char quote) {
    int end = text.indexOf(quote, at);
    if (end < 0) {
      throw new IllegalArgumentException("a " + quote + " is not closed");
    }
    String content = text.substring(at, end);
    at = end + 1;
    return content;
  }
}
