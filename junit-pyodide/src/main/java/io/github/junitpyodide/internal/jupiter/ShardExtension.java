package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.suite.Shard;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.opentest4j.TestAbortedException;

/**
 * Gives each top-level class to one shard. Only a test factory runs in all of them, because a suite
 * is split by its tests.
 */
final class ShardExtension implements ExecutionCondition, InvocationInterceptor {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    // This is the first call for a class or test, before anything can fail or skip it.
    ReportNotes.usesPyodide(context);
    Optional<String> reason = otherShard(context).filter(unused -> !hasFactory(context));
    if (reason.isEmpty()) {
      return ConditionEvaluationResult.enabled("It is in this shard");
    }
    ReportNotes.isInOtherShard(context);
    return ConditionEvaluationResult.disabled(reason.get());
  }

  @Override
  public void interceptDynamicTest(
      Invocation<Void> java, DynamicTestInvocationContext test, ExtensionContext context)
      throws Throwable {
    Optional<String> reason =
        DynamicSuite.owns(test.getExecutable())
            ? Optional.empty()
            : otherShard(StoredScope.factoryOf(context));
    if (reason.isPresent()) {
      ReportNotes.isInOtherShard(context);
      throw new TestAbortedException(reason.get());
    }
    java.proceed();
  }

  /**
   * Returns the reason to skip a class that belongs to another shard, or nothing if it belongs to
   * this one.
   */
  private static Optional<String> otherShard(ExtensionContext context) {
    Shard shard = Shard.of(Specs.configuration(context));
    List<Class<?>> enclosing = context.getEnclosingTestClasses();
    String name =
        (enclosing.isEmpty() ? context.getRequiredTestClass() : enclosing.get(0)).getName();
    return shard.holds(name)
        ? Optional.empty()
        : Optional.of("Runs in shard " + shard.numberOf(name) + "/" + shard.count());
  }

  private static boolean hasFactory(ExtensionContext context) {
    return context
        .getTestMethod()
        .map(method -> Annotations.has(method, TestFactory.class))
        .orElseGet(() -> hasFactory(context.getRequiredTestClass(), new HashSet<>()));
  }

  private static boolean hasFactory(Class<?> type, Set<Class<?>> seen) {
    return seen.add(type)
        && (!AnnotationSupport.findAnnotatedMethods(
                    type, TestFactory.class, HierarchyTraversalMode.TOP_DOWN)
                .isEmpty()
            || ReflectionSupport.findNestedClasses(
                    type, inner -> AnnotationSupport.isAnnotated(inner, Nested.class))
                .stream()
                .anyMatch(inner -> hasFactory(inner, seen)));
  }
}
