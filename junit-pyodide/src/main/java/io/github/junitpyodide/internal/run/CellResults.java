package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The results of a suite in one cell.
 *
 * @param runtime the interpreter's description of itself, or the cell's name if no interpreter has
 *     booted
 */
public record CellResults(Cell cell, String runtime, boolean hasBooted, List<TestResult> results) {
  /** Joins the results of the recipes that have run in the same cell. */
  public static List<CellResults> byCell(List<CellResults> ofJobs) {
    Map<List<Object>, CellResults> cells = new LinkedHashMap<>();
    ofJobs.forEach(each -> cells.merge(each.cellKey(), each, CellResults::and));
    return List.copyOf(cells.values());
  }

  private List<Object> cellKey() {
    return List.of(cell.entry(), cell.name());
  }

  boolean isOfSameCellAs(CellResults other) {
    return cellKey().equals(other.cellKey());
  }

  private CellResults and(CellResults other) {
    return new CellResults(
        cell,
        hasBooted ? runtime : other.runtime,
        hasBooted || other.hasBooted,
        Stream.concat(results.stream(), other.results.stream()).toList());
  }

  /** Returns the results that are failures or errors. */
  public List<TestResult> red() {
    return results.stream().filter(result -> result.outcome().isRed()).toList();
  }
}
