package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.RegressionFor;
import java.lang.reflect.Method;
import java.util.Optional;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/** Applies {@link RegressionFor}, by giving a test's methods to its {@link RegressionRun}. */
final class RegressionExtension
    implements BeforeEachCallback, InvocationInterceptor, AfterEachCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(RegressionExtension.class);

  @Override
  public void beforeEach(ExtensionContext context) {
    Optional<RegressionFor> annotation = Annotations.find(context, RegressionFor.class);
    if (annotation.isPresent()) {
      RegressionRun run = new RegressionRun(context, annotation.get());
      context.getStore(NAMESPACE).put(context.getUniqueId(), run);
      run.startWithoutPatch();
    }
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    Optional<RegressionRun> run = runOf(context);
    if (run.isPresent()) {
      run.get().postpone(method);
      java.skip();
    } else {
      java.proceed();
    }
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    Optional<RegressionRun> run = runOf(context);
    if (run.isPresent()) {
      run.get().run(method, java::proceed);
    } else {
      java.proceed();
    }
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> java, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    interceptTestMethod(java, method, context);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    runOf(context).ifPresent(RegressionRun::end);
  }

  private static Optional<RegressionRun> runOf(ExtensionContext context) {
    return Optional.ofNullable(
        context.getStore(NAMESPACE).get(context.getUniqueId(), RegressionRun.class));
  }
}
