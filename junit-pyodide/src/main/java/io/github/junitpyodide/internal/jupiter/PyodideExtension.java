package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.run.suite.Suite;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.function.Executable;
import org.opentest4j.TestAbortedException;

/**
 * Runs each method's Python before its Java, and injects {@link Pyodide}. Interpreters boot in the
 * callbacks, which {@code @Timeout} does not cover.
 */
public final class PyodideExtension
    implements BeforeAllCallback,
        BeforeEachCallback,
        AfterEachCallback,
        AfterAllCallback,
        ExecutionCondition,
        InvocationInterceptor,
        ParameterResolver,
        TestExecutionExceptionHandler {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(PyodideExtension.class);

  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    // This is the first that the extension hears of a class or test, before anything can fail.
    ReportNotes.extended(context);
    return Shards.reasonToSkip(context)
        .map(ConditionEvaluationResult::disabled)
        .orElse(ConditionEvaluationResult.enabled("It is in this shard"));
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Pyodide.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return StoredScope.of(context).inject();
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    context.getStore(NAMESPACE).put(context.getRequiredTestClass(), true);
    LifecycleMethods methods = LifecycleMethods.of(context.getRequiredTestClass());
    methods.check(true);
    StoredScope place = StoredScope.of(context);
    if (methods.has(BeforeAll.class) && !place.isMatrix()) {
      place.scope().start();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    for (Class<?> type : context.getEnclosingTestClasses()) {
      checkUnlessExtended(type, context);
    }
    checkUnlessExtended(context.getRequiredTestClass(), context);
    StoredScope place = StoredScope.of(context);
    RegressionRun.begin(context);
    if (RegressionRun.of(context).isPresent()) {
      return;
    }
    if (place.isInjected()
        || LifecycleMethods.usesPython(context.getRequiredTestMethod())
        || LifecycleMethods.around(context, BeforeEach.class)
        || LifecycleMethods.around(context, AfterEach.class)) {
      place.scope().start();
    }
  }

  private static void checkUnlessExtended(Class<?> type, ExtensionContext context) {
    LifecycleMethods methods = LifecycleMethods.of(type);
    if (!methods.withPython().isEmpty() && context.getStore(NAMESPACE).get(type) == null) {
      methods.check(false);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    try (StoredScope unused = StoredScope.of(context)) {
      RegressionRun.of(context).ifPresent(RegressionRun::end);
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    StoredScope.at(context).ifPresent(StoredScope::close);
  }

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
    Optional<RegressionRun> regression = RegressionRun.of(context);
    if (regression.isPresent()) {
      regression.get().postpone(method);
      java.skip();
    } else {
      invoke(java, method, context, false);
    }
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    Executable test = () -> invoke(java, method, context, true);
    Optional<RegressionRun> regression = RegressionRun.of(context);
    ExpectedFailures.run(
        context,
        StoredScope.of(context).setup(),
        regression.isEmpty() ? test : () -> regression.get().run(method, test));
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
    ExtensionContext factory = context;
    while (factory.getTestMethod().isEmpty()) {
      factory = factory.getParent().orElseThrow();
    }
    Optional<String> elsewhere =
        Suite.owns(test.getExecutable()) ? Optional.empty() : Shards.elsewhere(factory);
    if (elsewhere.isPresent()) {
      throw new TestAbortedException(elsewhere.get());
    }
    StoredScope place = StoredScope.of(factory);
    place.scope().limitCpu(CpuLimits.of(factory.getRequiredTestMethod(), factory, true));
    try {
      ExpectedFailures.run(factory, place.setup(), java::proceed);
    } finally {
      place.scope().limitCpu(null);
    }
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    if (context.getExecutionException().isPresent() && StoredScope.of(context).scope().hasLostGuest()) {
      // The test is red, and what its Python would tear down is gone.
      java.proceed();
    } else {
      invoke(java, method, context, false);
    }
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    if (Matrix.isAt(context)) {
      // Each cell has run its Python.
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
    return invoke(
        java,
        invocation.getExecutable(),
        invocation.getArguments(),
        StoredScope.of(context),
        context,
        isTest);
  }

  /** Runs a method's Python in a place, and then its Java. */
  static <T> T invoke(
      Invocation<T> java,
      Method method,
      List<Object> arguments,
      StoredScope place,
      ExtensionContext context,
      boolean isTest)
      throws Throwable {
    Scope scope = place.scope();
    scope.limitCpu(CpuLimits.of(method, context, isTest));
    try {
      Optional<PythonBody> body = PythonBody.of(method);
      if (body.isPresent()) {
        Call call =
            body.get()
                .call(
                    place,
                    !isTest ? "lifecycle" : place.isInjected() ? "shared" : "test",
                    arguments);
        if (place.isMatrix()) {
          scope.defer(call);
        } else if (isTest
            && !place.isInjected()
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

  /** With a separate thread, JUnit's timeout does not wait to hear where Python was. */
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
