package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints a lockfile's dependencies. A package's own dependencies are shown the first time only. */
final class DependencyTree {
  private static final int MAX_INDENT = 40;

  private record Line(String key, int depth) {}

  private final Lockfile lockfile;
  private final PrintWriter out;
  private final Set<String> shown = new HashSet<>();
  private boolean complete = true;

  DependencyTree(Lockfile lockfile, PrintWriter out) {
    this.lockfile = lockfile;
    this.out = out;
  }

  /** Prints one package's tree, or with null all of them, and tells whether nothing was missing. */
  boolean print(@Nullable String name) {
    if (name != null) {
      if (lockfile.find(name).isEmpty()) {
        throw new PyodideSetupException(
            "\""
                + name
                + "\" is not in the lockfile "
                + lockfile.file()
                + ". "
                + lockfile.suggest(name));
      }
      printFrom(lockfile.keyOf(name));
      return complete;
    }
    Set<String> roots = new LinkedHashSet<>(lockfile.entries().keySet());
    lockfile
        .entries()
        .values()
        .forEach(entry -> entry.depends().forEach(need -> roots.remove(lockfile.keyOf(need))));
    // What is left after the true roots is reached only through a cycle.
    roots.addAll(lockfile.entries().keySet());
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
      LockEntry entry = lockfile.entries().get(line.key);
      if (entry == null) {
        complete = false;
        out.println(indent + line.key + " (missing from the lockfile)");
      } else if (shown.add(line.key)) {
        out.println(indent + entry);
        entry.depends().stream()
            .map(lockfile::keyOf)
            .distinct()
            .sorted(Comparator.reverseOrder())
            .forEach(key -> pending.push(new Line(key, line.depth + 1)));
      } else {
        out.println(indent + entry + (entry.depends().isEmpty() ? "" : " (see above)"));
      }
    }
  }
}
