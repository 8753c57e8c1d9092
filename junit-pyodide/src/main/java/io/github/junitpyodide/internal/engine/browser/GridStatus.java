package io.github.junitpyodide.internal.engine.browser;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The answer of a WebDriver server to {@code /status}. Servers differ, so any field may be missing.
 *
 * @param listsNodes whether the answer has a list of nodes, as a Selenium Grid's does
 * @param browsers the sorted names of the browsers that those nodes offer
 */
record GridStatus(boolean listsNodes, List<String> browsers) {
  static GridStatus of(@Nullable Object json) {
    Object nodes = member(member(json, "value"), "nodes");
    Set<String> browsers = new TreeSet<>();
    for (Object node : items(nodes)) {
      for (Object slot : items(member(node, "slots"))) {
        if (member(member(slot, "stereotype"), "browserName") instanceof String name) {
          browsers.add(name);
        }
      }
    }
    return new GridStatus(nodes != null, List.copyOf(browsers));
  }

  private static @Nullable Object member(@Nullable Object json, String name) {
    return json instanceof Map<?, ?> object ? object.get(name) : null;
  }

  private static List<?> items(@Nullable Object json) {
    return json instanceof List<?> list ? list : List.of();
  }
}
