package io.github.junitpyodide.internal.support;

import java.util.List;

/** Shortens texts and lists for messages. */
public final class Excerpts {
  private Excerpts() {}

  /** Returns the first {@code limit} characters of a text, followed by dots if there are more. */
  public static String cut(String text, int limit) {
    return text.length() <= limit ? text : text.substring(0, limit) + "...";
  }

  /** Lists the first {@code limit} items and counts the others, as in "a, b and 3 more". */
  public static String list(List<String> items, int limit) {
    return items.size() <= limit
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, limit)) + " and " + (items.size() - limit) + " more";
  }
}
