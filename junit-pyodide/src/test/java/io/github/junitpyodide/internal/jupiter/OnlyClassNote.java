package io.github.junitpyodide.internal.jupiter;

import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ExtensionContext.StoreScope;

/**
 * Tells the library that a fixture is the only class of its run, as {@link ReportListener} does
 * under a real launcher. Otherwise each run of a fixture would boot a spare that nothing uses.
 *
 * <p>This is a condition because JUnit calls conditions before every other kind of extension.
 */
public final class OnlyClassNote implements ExecutionCondition {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    // The first context that a condition sees is that of the fixture's class.
    context
        .getStore(StoreScope.LAUNCHER_SESSION, Namespace.create(ReportNotes.class))
        .getOrComputeIfAbsent(ReportNotes.class, unused -> new ReportNotes(context.getUniqueId()));
    return ConditionEvaluationResult.enabled(null);
  }
}
