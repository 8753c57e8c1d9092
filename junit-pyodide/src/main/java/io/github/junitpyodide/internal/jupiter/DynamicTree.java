package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.suite.SuiteItem;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.function.Executable;

/** Arranges tests as files, classes and parameterized functions, without changing their order. */
public final class DynamicTree {
  private DynamicTree() {}

  /** A test, with its file on the host. */
  public record Leaf(SuiteItem item, Optional<Path> source, Executable test) {}

  public static List<DynamicNode> of(List<Leaf> leaves) {
    return level(leaves, 0);
  }

  private static List<DynamicNode> level(List<Leaf> leaves, int depth) {
    List<DynamicNode> nodes = new ArrayList<>();
    for (int start = 0, end; start < leaves.size(); start = end) {
      Leaf first = leaves.get(start);
      String name = first.item().names().get(depth);
      end = start + 1;
      if (first.item().names().size() == depth + 1) {
        nodes.add(dynamicTest(shown(name), link(first, true), first.test()));
        continue;
      }
      while (end < leaves.size() && isInside(leaves.get(end).item(), depth, name)) {
        end++;
      }
      nodes.add(
          dynamicContainer(
              shown(name),
              link(first, depth > 0),
              level(leaves.subList(start, end), depth + 1).stream()));
    }
    return nodes;
  }

  private static boolean isInside(SuiteItem item, int depth, String name) {
    return item.names().size() > depth + 1 && item.names().get(depth).equals(name);
  }

  /** JUnit refuses a blank name. */
  private static String shown(String name) {
    return name.trim().isBlank() ? "'" + name + "'" : name;
  }

  private static @Nullable URI link(Leaf leaf, boolean withLine) {
    String line = withLine && leaf.item().line() > 0 ? "?line=" + leaf.item().line() : "";
    return leaf.source().map(file -> URI.create(file.toUri() + line)).orElse(null);
  }
}
