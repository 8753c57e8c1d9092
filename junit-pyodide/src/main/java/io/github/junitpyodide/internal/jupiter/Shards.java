package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.Shard;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Gives each top-level class to one shard. Only a test factory runs in all of them, because a suite
 * is split by its tests.
 */
final class Shards {
  /** How the reason starts for which another shard's test is skipped. */
  static final String ELSEWHERE = "Runs in shard ";

  private Shards() {}

  /** Why this job does not run a class or method. */
  static Optional<String> reasonToSkip(ExtensionContext context) {
    return elsewhere(context)
        .filter(
            reason ->
                !context
                    .getTestMethod()
                    .map(method -> Annotations.has(method, TestFactory.class))
                    .orElseGet(() -> hasFactory(context.getRequiredTestClass(), new HashSet<>())));
  }

  /** Says which shard holds the class, if it is another. */
  static Optional<String> elsewhere(ExtensionContext context) {
    Shard shard = Shard.of(Setup.configuration(context));
    List<Class<?>> enclosing = context.getEnclosingTestClasses();
    String name =
        (enclosing.isEmpty() ? context.getRequiredTestClass() : enclosing.get(0)).getName();
    return shard.holds(name)
        ? Optional.empty()
        : Optional.of(ELSEWHERE + shard.numberOf(name) + "/" + shard.count());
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
