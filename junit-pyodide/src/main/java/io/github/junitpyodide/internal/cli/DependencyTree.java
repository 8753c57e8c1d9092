package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.PylockPackage;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.plan.resolution.PylockSource;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Prints a lockfile's dependencies. A package's own dependencies are shown the first time only. */
final class DependencyTree {
  private static final int MAX_INDENT = 40;

  /**
   * A package.
   *
   * @param depends canonical keys
   * @param problem why it cannot be installed, or ""
   */
  private record DependencyNode(String label, List<String> depends, String problem) {}

  private record Line(String key, int depth) {}

  private final Map<String, DependencyNode> entries = new TreeMap<>();
  private final PrintWriter out;
  private final Set<String> shown = new HashSet<>();
  private boolean complete = true;

  private DependencyTree(PrintWriter out) {
    this.out = out;
  }

  /**
   * Prints the tree of one package, or of all packages if the name is null. Returns whether no
   * dependency was missing.
   */
  static boolean print(Lockfile lockfile, @Nullable String name, PrintWriter out) {
    if (name != null && lockfile.find(name).isEmpty()) {
      throw new PyodideSetupException(
          "\"%s\" is not in the lockfile %s. %s"
              .formatted(name, lockfile.file(), lockfile.suggest(name)));
    }
    DependencyTree tree = new DependencyTree(out);
    lockfile
        .entries()
        .forEach(
            (key, entry) ->
                tree.entries.put(
                    key,
                    new DependencyNode(
                        entry.toString(),
                        entry.depends().stream().map(lockfile::keyOf).toList(),
                        "")));
    return tree.printAll(name == null ? null : lockfile.keyOf(name));
  }

  /**
   * Prints the tree of the packages that a pylock.toml has for a target. Returns whether all of
   * them can be installed.
   */
  static boolean print(PylockSource pinned, Target target, @Nullable String name, PrintWriter out) {
    String root = name == null ? null : ProjectNames.canonical(name);
    if (root != null && !pinned.entries().containsKey(root)) {
      throw new PyodideSetupException(
          "\"%s\" is not in the lockfile for %s. Leave the name out to see what is."
              .formatted(name, target));
    }
    Map<String, List<String>> declared = dependenciesOfWheels(pinned, target);
    DependencyTree tree = new DependencyTree(out);
    for (PylockPackage entry : pinned.entries().values()) {
      // The file records the dependencies of all environments, so those of other targets are
      // dropped.
      List<String> recorded =
          entry.dependencies().stream().filter(pinned.entries()::containsKey).toList();
      tree.entries.put(
          entry.name(),
          new DependencyNode(
              entry.toString(),
              declared.getOrDefault(entry.name(), recorded),
              entry.wheelFor(target).isPresent() ? "" : entry.whyNoWheelFor(target)));
    }
    return tree.printAll(root);
  }

  /**
   * Reads the dependencies from the wheels if the file records none, as with the files of uv and
   * pip.
   */
  private static Map<String, List<String>> dependenciesOfWheels(
      PylockSource pinned, Target target) {
    Map<String, List<String>> declared = new HashMap<>();
    if (pinned.entries().values().stream().allMatch(entry -> entry.dependencies().isEmpty())) {
      pinned.prefetch(pinned.entries().keySet());
      for (String key : pinned.entries().keySet()) {
        pinned
            .open(key)
            .map(wheel -> wheel.requirements(target, "").stream().map(Requirement::key).toList())
            .ifPresent(depends -> declared.put(key, depends));
      }
    }
    return declared;
  }

  private boolean printAll(@Nullable String only) {
    if (only != null) {
      printFrom(only);
      return complete;
    }
    Set<String> roots = new LinkedHashSet<>(entries.keySet());
    entries.values().forEach(entry -> entry.depends.forEach(roots::remove));
    // What is left after the true roots is reached only through a cycle.
    roots.addAll(entries.keySet());
    for (String root : roots) {
      if (!shown.contains(root)) {
        printFrom(root);
      }
    }
    return complete;
  }

  private void printFrom(String root) {
    Deque<Line> pending = new ArrayDeque<>(List.of(new Line(root, 0)));
    while (!pending.isEmpty()) {
      Line line = pending.pop();
      String indent = "  ".repeat(Math.min(line.depth, MAX_INDENT));
      DependencyNode entry = entries.get(line.key);
      if (entry == null) {
        complete = false;
        out.println(indent + line.key + " (missing from the lockfile)");
      } else if (shown.add(line.key)) {
        complete &= entry.problem.isEmpty();
        out.println(
            indent + entry.label + (entry.problem.isEmpty() ? "" : " (" + entry.problem + ")"));
        entry.depends.stream()
            .distinct()
            .sorted(Comparator.reverseOrder())
            .forEach(key -> pending.push(new Line(key, line.depth + 1)));
      } else {
        out.println(indent + entry.label + (entry.depends.isEmpty() ? "" : " (see above)"));
      }
    }
  }
}
