package io.github.junitpyodide.internal.run.suite;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Divides tests into groups, each of which runs in order on one interpreter. */
final class TestGroups {
  private TestGroups() {}

  /**
   * Returns the groups, as indexes of {@code tests}.
   *
   * @param named the group that the runner has given each collected test, by position. If the list
   *     is empty, a group is a class, or the tests between the classes of a file
   */
  static List<List<Integer>> of(List<SuiteItem> tests, List<String> named) {
    Map<Object, List<Integer>> groups = new LinkedHashMap<>();
    int firstOfRun = 0;
    for (int index = 0; index < tests.size(); index++) {
      SuiteItem test = tests.get(index);
      if (!test.group().equals(tests.get(firstOfRun).group())) {
        firstOfRun = index;
      }
      Object key = named.isEmpty() ? firstOfRun : named.get(test.position());
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(index);
    }
    return List.copyOf(groups.values());
  }
}
