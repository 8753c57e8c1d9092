package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BodyRole;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/**
 * Runs each method's Python before its Java, under the method's CPU limit. Every kind of method has
 * an interceptor of its own, and one that was missing here would let an empty Java body pass.
 */
final class BodyInterceptor implements InvocationInterceptor, TestExecutionExceptionHandler {
  @Override
  public void interceptBeforeAllMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    invoke(java, method, context, false);
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    invoke(java, method, context, false);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    invoke(java, method, context, true);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    interceptTestMethod(java, method, context);
  }

  @Override
  public <T> T interceptTestFactoryMethod(
      Invocation<T> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    return invoke(java, method, context, false);
  }

  @Override
  public void interceptDynamicTest(
      Invocation<Void> java, DynamicTestInvocationContext test, ExtensionContext context)
      throws Throwable {
    ExtensionContext factory = StoredScope.factoryOf(context);
    Scope scope = StoredScope.of(factory).scope();
    scope.limitCpu(CpuLimits.of(factory.getRequiredTestMethod(), factory, true));
    try {
      java.proceed();
    } catch (Throwable e) {
      ReportNotes.threw(context, scope, e);
      throw e;
    } finally {
      scope.limitCpu(null);
      DynamicSuite.takeResult(test.getExecutable())
          .ifPresent(result -> ReportNotes.hasRun(context, result));
    }
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    if (context.getExecutionException().isPresent()
        && StoredScope.of(context).scope().hasLostGuest()) {
      // The test has failed and its guest has died, so the Python has nothing left to tear down.
      java.proceed();
    } else {
      invoke(java, method, context, false);
    }
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    if (MatrixContexts.isMatrix(context)) {
      // MatrixExtension has already run this method's Python in each cell.
      java.proceed();
    } else {
      invoke(java, method, context, false);
    }
  }

  private static <T> T invoke(
      Invocation<T> java,
      ReflectiveInvocationContext<Method> invocation,
      ExtensionContext context,
      boolean isTest)
      throws Throwable {
    StoredScope stored = StoredScope.of(context);
    try {
      return invoke(
          java, invocation.getExecutable(), invocation.getArguments(), stored, context, isTest);
    } catch (Throwable e) {
      ReportNotes.threw(context, stored.scope(), e);
      throw e;
    }
  }

  /** Runs a method's Python in a scope, and then its Java. */
  static <T> T invoke(
      Invocation<T> java,
      Method method,
      List<Object> arguments,
      StoredScope stored,
      ExtensionContext context,
      boolean isTest)
      throws Throwable {
    Scope scope = stored.scope();
    scope.limitCpu(CpuLimits.of(method, context, isTest));
    try {
      Optional<PythonBody> body = PythonBody.of(method);
      if (body.isPresent()) {
        Call call =
            body.get()
                .call(
                    stored,
                    !isTest
                        ? BodyRole.LIFECYCLE
                        : stored.isInjected() ? BodyRole.SHARED : BodyRole.TEST,
                    arguments);
        if (stored.isMatrix()) {
          scope.defer(call);
        } else if (isTest
            && !stored.isInjected()
            && !LifecycleMethods.around(context, AfterEach.class)) {
          scope.callLast(call);
        } else {
          scope.call(call);
        }
      }
      return java.proceed();
    } finally {
      scope.limitCpu(null);
    }
  }

  /**
   * Adds the place where Python was stopped to a failure of JUnit's {@code @Timeout}. When the test
   * runs on a separate thread, JUnit does not wait for that information.
   */
  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    if (failure instanceof TimeoutException) {
      StoredScope.of(context)
          .scope()
          .lastOverrun()
          .filter(overrun -> !List.of(failure.getSuppressed()).contains(overrun))
          .ifPresent(failure::addSuppressed);
    }
    throw failure;
  }
}
