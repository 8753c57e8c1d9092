package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.DisabledOnPyodide;
import io.github.junitpyodide.EnabledOnPyodide;
import java.util.Optional;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Evaluates {@link EnabledOnPyodide} and {@link DisabledOnPyodide}. */
public final class PyodideConditions implements ExecutionCondition {

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    ReportNotes.usesPyodide(context);
    // JUnit cannot skip a cell. So the conditions on a class with a matrix are applied to each test
    // and nested class in the cell.
    return MatrixContexts.parentCell(context)
        .flatMap(PyodideConditions::reasonToSkip)
        .or(() -> MatrixContexts.isMatrix(context) ? Optional.empty() : reasonToSkip(context))
        .map(
            reason -> {
              ReportNotes.runsOn(context, Specs.cellOf(context));
              return ConditionEvaluationResult.disabled(reason);
            })
        .orElse(ConditionEvaluationResult.enabled("No condition on Pyodide excludes it"));
  }

  private static Optional<String> reasonToSkip(ExtensionContext context) {
    return Annotations.find(context, EnabledOnPyodide.class)
        .map(only -> RuntimeSelection.of(only.versions(), only.engines(), only.reason()))
        .filter(only -> !only.includes(Specs.cellOf(context)))
        .map(only -> only.describe("Enabled only on"))
        .or(
            () ->
                Annotations.find(context, DisabledOnPyodide.class)
                    .map(not -> RuntimeSelection.of(not.versions(), not.engines(), not.reason()))
                    .filter(not -> not.includes(Specs.cellOf(context)))
                    .map(not -> not.describe("Disabled on")));
  }
}
