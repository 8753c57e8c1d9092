package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.run.Cell;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The releases and engines that a condition names. */
record RuntimeSelection(List<String> versions, List<Engine> engines, String reason) {

  static RuntimeSelection of(String[] versions, Engine[] engines, String reason) {
    return new RuntimeSelection(List.of(versions), List.of(engines), reason);
  }

  /** Returns whether a cell has one of the selected releases and engines. Nothing is booted. */
  boolean includes(Cell cell) {
    if (engines.contains(Engine.AUTO)) {
      throw new PyodideSetupException(
          "A condition's engines cannot be AUTO. Name NODE, GRAALWASM, CHROME or FIREFOX.");
    }
    Engine engine = cell.engine();
    if (!engines.isEmpty() && !engines.contains(engine)) {
      return false;
    }
    return versions.isEmpty()
        || versions.stream().anyMatch(selector -> Releases.selects(selector, cell.release()));
  }

  /**
   * Returns the user's reason. If there is none, returns {@code relation} followed by the selected
   * releases and engines.
   */
  String describe(String relation) {
    String named =
        Stream.of(versions, engines)
            .filter(list -> !list.isEmpty())
            .map(Object::toString)
            .collect(Collectors.joining(" and "));
    return reason.isEmpty() ? relation + " " + (named.isEmpty() ? "every Pyodide" : named) : reason;
  }
}
