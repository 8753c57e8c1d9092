package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.List;

/**
 * The results of a suite in one cell.
 *
 * @param runtime what the interpreter says that it is, or the cell's name if none has booted
 */
public record CellResults(Cell cell, String runtime, List<TestResult> results) {
  /** How many results have one of these statuses. */
  public long count(TestResult.Status... statuses) {
    List<TestResult.Status> wanted = List.of(statuses);
    return results.stream().filter(result -> wanted.contains(result.status())).count();
  }

  /** The failures and errors. */
  public List<TestResult> red() {
    return results.stream().filter(result -> result.status().isRed()).toList();
  }
}
