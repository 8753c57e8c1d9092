package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.ExpectedFailureOnPyodide;
import io.github.junitpyodide.PyodideSetupException;
import java.lang.reflect.Method;
import java.util.Optional;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/**
 * Applies {@link ExpectedFailureOnPyodide}. On a factory, the annotation applies to each dynamic
 * test.
 */
final class ExpectedFailureExtension implements InvocationInterceptor {
  @Override
  public void interceptTestMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    run(java, context);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    interceptTestMethod(java, method, context);
  }

  @Override
  public void interceptDynamicTest(
      Invocation<Void> java, DynamicTestInvocationContext test, ExtensionContext context)
      throws Throwable {
    run(java, StoredScope.factoryOf(context));
  }

  private static void run(Invocation<Void> test, ExtensionContext context) throws Throwable {
    Optional<RuntimeSelection> expected =
        Annotations.find(context, ExpectedFailureOnPyodide.class)
            .map(found -> RuntimeSelection.of(found.versions(), found.engines(), found.reason()))
            .filter(selection -> selection.includes(StoredScope.of(context).cell()));
    if (expected.isEmpty()) {
      test.proceed();
      return;
    }
    String reason = expected.get().describe("on");
    try {
      test.proceed();
    } catch (PyodideSetupException | TestAbortedException e) {
      throw e;
    } catch (Exception | AssertionError e) {
      throw new TestAbortedException("Expected failure: " + reason, e);
    }
    throw new AssertionFailedError(
        "The test passed, but is expected to fail ("
            + reason
            + "). Remove or narrow its @ExpectedFailureOnPyodide.");
  }
}
