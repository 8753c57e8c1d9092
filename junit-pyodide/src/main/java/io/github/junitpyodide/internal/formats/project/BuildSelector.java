package io.github.junitpyodide.internal.formats.project;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** cibuildwheel's selectors: glob patterns with brace expansion, separated by white space. */
final class BuildSelector {
  private static final int MAX_PATTERNS = 1000;
  private static final int MAX_LENGTH = 10_000;
  private static final Pattern BRACES = Pattern.compile("\\{([^{}]*)}");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,3})\\.\\.(\\d{1,3})");

  private BuildSelector() {}

  /** Throws {@link IllegalArgumentException} if the selector is past the limits. */
  static boolean matches(String selector, String identifier) {
    if (selector.length() > MAX_LENGTH) {
      throw new IllegalArgumentException("it is longer than " + MAX_LENGTH + " characters");
    }
    Deque<String> patterns = new ArrayDeque<>(List.of(selector.strip().split("\\s+", -1)));
    for (int seen = 0; !patterns.isEmpty(); seen++) {
      if (seen + patterns.size() > MAX_PATTERNS) {
        throw new IllegalArgumentException("it expands to more than " + MAX_PATTERNS + " patterns");
      }
      String pattern = patterns.remove();
      Matcher braces = BRACES.matcher(pattern);
      if (braces.find()) {
        for (String choice : choices(braces.group(1))) {
          patterns.add(
              pattern.substring(0, braces.start()) + choice + pattern.substring(braces.end()));
        }
      } else if (globMatches(pattern, identifier)) {
        return true;
      }
    }
    return false;
  }

  private static List<String> choices(String content) {
    Matcher range = RANGE.matcher(content);
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = Integer.parseInt(range.group(2));
      return IntStream.rangeClosed(Math.min(first, last), Math.max(first, last))
          .mapToObj(String::valueOf)
          .toList();
    }
    // Braces without a comma stay as they are, and no identifier has any.
    return content.contains(",") ? List.of(content.split(",", -1)) : List.of("\0");
  }

  /** Matches as Python's {@code fnmatch} does, with no backtracking. */
  static boolean globMatches(String pattern, String text) {
    BitSet ends = new BitSet();
    ends.set(0);
    int at = 0;
    while (at < pattern.length() && !ends.isEmpty()) {
      char next = pattern.charAt(at);
      int close =
          next == '[' ? pattern.indexOf(']', at + (pattern.startsWith("[!", at) ? 3 : 2)) : -1;
      BitSet further = new BitSet();
      if (next == '*') {
        further.set(ends.nextSetBit(0), text.length() + 1);
      } else {
        for (int end = ends.nextSetBit(0);
            end >= 0 && end < text.length();
            end = ends.nextSetBit(end + 1)) {
          char c = text.charAt(end);
          further.set(
              end + 1,
              close < 0 ? next == '?' || next == c : isInSet(pattern.substring(at + 1, close), c));
        }
      }
      ends = further;
      at = Math.max(at, close) + 1;
    }
    return ends.get(text.length());
  }

  private static boolean isInSet(String set, char c) {
    boolean negated = set.startsWith("!");
    int at = negated ? 1 : 0;
    while (at < set.length()) {
      int last = at + 2 < set.length() && set.charAt(at + 1) == '-' ? at + 2 : at;
      if (set.charAt(at) <= c && c <= set.charAt(last)) {
        return !negated;
      }
      at = last + 1;
    }
    return negated;
  }
}
