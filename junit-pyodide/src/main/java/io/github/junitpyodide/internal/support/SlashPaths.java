package io.github.junitpyodide.internal.support;

import java.util.ArrayDeque;
import java.util.Deque;

/** Paths with forward slashes, as in the guest and on the class path, whatever the host. */
public final class SlashPaths {
  private SlashPaths() {}

  /** Returns the path with a leading slash, with ".." resolved, and without empty and "." parts. */
  public static String normal(String path) {
    Deque<String> parts = new ArrayDeque<>();
    for (String part : path.split("/", -1)) {
      if (part.equals("..")) {
        parts.pollLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return "/" + String.join("/", parts);
  }

  /** Returns the part after the last slash, or the whole path if it has no slash. */
  public static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
