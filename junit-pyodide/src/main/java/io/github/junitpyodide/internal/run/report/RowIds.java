package io.github.junitpyodide.internal.run.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes the ids of a report's rows. They are stored, so their form must not change. */
public final class RowIds {
  private final Map<String, Integer> seen = new HashMap<>();

  /**
   * Returns the id for a path of names below a parent's id. A path that is repeated gets a number.
   */
  public String next(String parent, List<String> names) {
    StringBuilder id = new StringBuilder(parent);
    for (String name : names) {
      id.append('/').append(name.replace("%", "%25").replace("/", "%2F"));
    }
    int count = seen.merge(id.toString(), 1, Integer::sum);
    return count > 1 ? id + "%" + count + "." : id.toString();
  }

  /** Returns the name that an id starts with. For a test in Java, that name is its class. */
  static String firstName(String id) {
    return id.replaceFirst("(?s)^/([^/]*).*", "$1");
  }
}
