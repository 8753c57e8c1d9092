package io.github.junitpyodide.internal.formats.packaging;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Project names, which are equal whatever their case and separators (PEP 503). */
public final class ProjectNames {
  private ProjectNames() {}

  /** Returns the spelling in which names are compared: {@code My.Lib} gives {@code my-lib}. */
  public static String canonical(String name) {
    StringBuilder result = new StringBuilder(name.length());
    boolean afterSeparator = false;
    for (char c : name.toLowerCase(Locale.ROOT).toCharArray()) {
      boolean separator = c == '-' || c == '_' || c == '.';
      if (!separator || !afterSeparator) {
        result.append(separator ? '-' : c);
      }
      afterSeparator = separator;
    }
    return result.toString();
  }

  /**
   * Returns up to three of the choices that a misspelt name may have meant, the likeliest first.
   */
  public static List<String> closest(String name, Collection<String> choices) {
    String wanted = canonical(name);
    int best = Math.min(3, Math.max(1, wanted.length() / 3));
    Set<String> found = new TreeSet<>();
    for (String choice : choices) {
      if (Math.abs(choice.length() - wanted.length()) > best) {
        continue;
      }
      int distance = distance(wanted, canonical(choice));
      if (distance < best) {
        best = distance;
        found.clear();
      }
      if (distance == best) {
        found.add(choice);
      }
    }
    return found.stream().limit(3).toList();
  }

  /** Counts the edits between two words. Swapping two neighbouring letters counts as one edit. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
