package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Versions and engines, each pair of which is a cell. An empty list keeps the spec's own choice.
 *
 * @param versions selectors of releases, or directories with a runtime
 */
public record Matrix(List<String> versions, List<Engine> engines) {
  /** Returns the cells that the configuration selects. It is an error if there are none. */
  public List<Cell> cells(Session session, RunSpec spec) {
    List<String> onlyVersions = spec.configuration().list("matrix.versions");
    List<Engine> onlyEngines = spec.configuration().engines("matrix.engines");
    Map<MatrixEntry, Cell> cells = new LinkedHashMap<>();
    for (String version : versions.isEmpty() ? List.of("") : versions) {
      for (Engine engine : engines.isEmpty() ? List.of(Engine.AUTO) : engines) {
        Cell cell = new Cell(session, spec, new MatrixEntry(version, engine));
        if ((onlyEngines.isEmpty()
                || onlyEngines.contains(engine == Engine.AUTO ? cell.engine() : engine))
            && (onlyVersions.isEmpty() || isSelected(cell, onlyVersions))) {
          cells.putIfAbsent(cell.entry(), cell);
        }
      }
    }
    if (cells.isEmpty()) {
      throw new PyodideSetupException(
          "No cell of its matrix of %s and %s is among junit.pyodide.matrix.versions %s and junit.pyodide.matrix.engines %s, so nothing would run. Change those, or leave these tests out of this job."
              .formatted(versions, engines, onlyVersions, onlyEngines));
    }
    return List.copyOf(cells.values());
  }

  private static boolean isSelected(Cell cell, List<String> selectors) {
    return selectors.contains(cell.entry().version())
        || selectors.stream()
            .anyMatch(
                selector ->
                    !RunSpecBuilder.isRuntimeDirectory(selector)
                        && Releases.selects(selector, cell.release()));
  }
}
