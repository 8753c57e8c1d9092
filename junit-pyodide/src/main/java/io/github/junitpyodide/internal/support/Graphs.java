package io.github.junitpyodide.internal.support;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Orders things after what they depend on. */
public final class Graphs {
  private Graphs() {}

  /**
   * Returns every node that is reachable from the roots, each once and after its dependencies. In a
   * cycle, the node that is reached first comes last.
   */
  public static <T> List<T> dependenciesFirst(
      Collection<T> roots, Function<T, Collection<T>> needs) {
    List<T> order = new ArrayList<>();
    Set<T> seen = new HashSet<>();
    Deque<T> path = new ArrayDeque<>();
    Deque<Iterator<T>> pending = new ArrayDeque<>();
    pending.push(roots.iterator());
    while (!pending.isEmpty()) {
      Iterator<T> siblings = pending.element();
      if (siblings.hasNext()) {
        T next = siblings.next();
        if (seen.add(next)) {
          path.push(next);
          pending.push(needs.apply(next).iterator());
        }
      } else {
        pending.pop();
        if (!path.isEmpty()) {
          order.add(path.pop());
        }
      }
    }
    return order;
  }
}
