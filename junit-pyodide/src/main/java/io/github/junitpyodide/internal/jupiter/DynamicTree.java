package io.github.junitpyodide.internal.jupiter;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.junitpyodide.internal.run.suite.CollectedTest;
import io.github.junitpyodide.internal.run.suite.SuiteItem;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.function.Executable;

/** Arranges tests as files, classes and parameterized functions, without changing their order. */
final class DynamicTree {
  private final Function<SuiteItem, String> nameOfTest;
  private final Function<CollectedTest, Executable> executable;

  private DynamicTree(
      Function<SuiteItem, String> nameOfTest, Function<CollectedTest, Executable> executable) {
    this.nameOfTest = nameOfTest;
    this.executable = executable;
  }

  static List<DynamicNode> of(
      List<CollectedTest> tests,
      Function<SuiteItem, String> nameOfTest,
      Function<CollectedTest, Executable> executable) {
    return new DynamicTree(nameOfTest, executable).level(tests, 0);
  }

  private List<DynamicNode> level(List<CollectedTest> tests, int depth) {
    List<DynamicNode> nodes = new ArrayList<>();
    for (int start = 0, end; start < tests.size(); start = end) {
      CollectedTest first = tests.get(start);
      String name = first.item().names().get(depth);
      end = start + 1;
      if (first.item().names().size() == depth + 1) {
        nodes.add(
            dynamicTest(
                shown(nameOfTest.apply(first.item())), link(first, true), executable.apply(first)));
        continue;
      }
      while (end < tests.size() && isInside(tests.get(end).item(), depth, name)) {
        end++;
      }
      nodes.add(
          dynamicContainer(
              shown(name),
              link(first, depth > 0),
              level(tests.subList(start, end), depth + 1).stream()));
    }
    return nodes;
  }

  private static boolean isInside(SuiteItem item, int depth, String name) {
    return item.names().size() > depth + 1 && item.names().get(depth).equals(name);
  }

  /** Puts a blank name in quotes, because JUnit refuses it otherwise. */
  private static String shown(String name) {
    return name.trim().isBlank() ? "'" + name + "'" : name;
  }

  private static @Nullable URI link(CollectedTest test, boolean withLine) {
    String line = withLine && test.item().line() > 0 ? "?line=" + test.item().line() : "";
    return test.source().map(file -> URI.create(file.toUri() + line)).orElse(null);
  }
}
