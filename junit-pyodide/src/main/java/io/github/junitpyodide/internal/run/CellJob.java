package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.nio.file.Path;
import java.util.List;

/**
 * What to run in one cell: the imports of its recipe, if it has one, and then a suite.
 *
 * @param arguments the arguments for the test framework
 * @param hasSuite false for a recipe that has no tests
 */
public record CellJob(Cell cell, List<String> arguments, boolean hasSuite) {
  /** Returns whether these are the jobs of more than one recipe. */
  public static boolean haveSeveralRecipes(List<CellJob> jobs) {
    return jobs.stream().map(job -> job.cell.spec().recipe()).distinct().count() > 1;
  }

  /** Returns the result for a failure or skip that happened outside the job's tests. */
  TestResult sessionResult(Failure reason) {
    String recipe = cell.spec().recipe();
    return recipe == null ? TestResult.ofSession(reason) : TestResult.ofSession(recipe, reason);
  }

  /** Returns a copy of this job that leaves out one patch. */
  CellJob withoutPatch(Path patch) {
    return new CellJob(cell.withoutPatch(patch.toString(), List.of()), arguments, hasSuite);
  }
}
