package io.github.junitpyodide.internal.run;

import java.nio.file.Path;
import java.util.List;

/**
 * What to run in one cell: the imports of its recipe, if it has one, and then a suite.
 *
 * @param arguments the runner's
 * @param hasSuite false for a recipe that has no tests
 */
public record SuiteJob(Cell cell, List<String> arguments, boolean hasSuite) {
  /** The same job without one of its patches. */
  SuiteJob withoutPatch(Path patch) {
    return new SuiteJob(cell.withoutPatch(patch.toString(), List.of()), arguments, hasSuite);
  }
}
