package io.github.junitpyodide.internal.jupiter;

import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a class that has Python which JUnit would never run. */
final class UnreachablePythonCheck implements BeforeAllCallback, BeforeEachCallback {
  private static final ExtensionContext.Namespace CHECKED =
      ExtensionContext.Namespace.create(UnreachablePythonCheck.class);

  @Override
  public void beforeAll(ExtensionContext context) {
    context.getStore(CHECKED).put(context.getRequiredTestClass(), true);
    LifecycleMethods.of(context.getRequiredTestClass()).check(true);
  }

  /**
   * Checks a class whose tests are annotated while the class itself is not. JUnit does not call
   * {@link #beforeAll} for such a class.
   */
  @Override
  public void beforeEach(ExtensionContext context) {
    context.getEnclosingTestClasses().forEach(type -> checkUnlessAnnotated(type, context));
    checkUnlessAnnotated(context.getRequiredTestClass(), context);
  }

  private static void checkUnlessAnnotated(Class<?> type, ExtensionContext context) {
    LifecycleMethods methods = LifecycleMethods.of(type);
    if (!methods.withPython().isEmpty() && context.getStore(CHECKED).get(type) == null) {
      methods.check(false);
    }
  }
}
