package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.RegressionFor;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.function.Executable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/**
 * The two runs of a test with {@link RegressionFor}. The run without the patch comes first. So Java
 * state that one run leaves for the other can make the test red, but never fakes the failure.
 */
final class RegressionRun {

  private final ExtensionContext context;
  private final Path patch;
  private final StoredScope without;
  private final List<ReflectiveInvocationContext<Method>> setUp = new ArrayList<>();
  private @Nullable Throwable failure;

  /** Boots the interpreter with all patches. */
  RegressionRun(ExtensionContext context, RegressionFor annotation) {
    this.context = context;
    Method method = context.getRequiredTestMethod();
    StoredScope stored = StoredScope.of(context);
    if (annotation.value().isEmpty() == annotation.patch().isEmpty()) {
      throw PythonBody.refusal(
          method, "Its @RegressionFor must name one patch, as value or as patch.");
    } else if (Annotations.has(method, TestFactory.class)) {
      throw PythonBody.refusal(
          method, "@RegressionFor cannot run a factory's tests twice. Put it on a test.");
    } else if (stored.hasRunPython()) {
      throw PythonBody.refusal(
          method,
          "Its constructor runs Python, which the run without the patch would lack. Move that into a @BeforeEach method.");
    }
    String name = annotation.value() + annotation.patch();
    List<String> wheels = List.of(annotation.wheelWithout());
    stored.scope().start();
    try {
      patch = stored.cell().patches().find(name, !wheels.isEmpty());
    } catch (PyodideSetupException e) {
      throw PythonBody.refusal(method, String.valueOf(e.getMessage()));
    }
    without = stored.redirectTo(stored.cell().withoutPatch(name, wheels));
  }

  /**
   * Boots the interpreter without the patch. A failure of the class's {@code @BeforeAll} Python
   * there counts as the test's failure.
   */
  void startWithoutPatch() {
    attempt(without.scope()::start);
  }

  /** Keeps a {@code @BeforeEach} method for the two runs. */
  void postpone(ReflectiveInvocationContext<Method> method) {
    setUp.add(method);
  }

  /** Runs the test without the patch, and then lets JUnit run it with the patch. */
  void run(ReflectiveInvocationContext<Method> test, Executable withPatch) throws Throwable {
    try {
      if (failure == null) {
        attempt(
            () -> {
              setUp(without);
              call(without, test, true);
            });
        tearDown();
      }
    } finally {
      end();
    }
    setUp(StoredScope.of(context));
    withPatch.execute();
    if (failure == null || failure instanceof TestAbortedException) {
      throw new AssertionFailedError(
          "The test %s without %s, so it does not guard that patch. Either it guards nothing, or the fix is upstream and the patch can go.\n  on %s"
              .formatted(
                  failure == null ? "also passes" : "is skipped",
                  patch.getFileName(),
                  StoredScope.of(context).cell().name()),
          failure);
    }
    ReportNotes.guards(context, patch);
  }

  /** Ends the interpreter without the patch. */
  void end() {
    attempt(without::close);
  }

  private void setUp(StoredScope stored) throws Throwable {
    for (ReflectiveInvocationContext<Method> method : setUp) {
      call(stored, method, false);
    }
  }

  private void call(
      StoredScope stored, ReflectiveInvocationContext<Method> invocation, boolean isTest)
      throws Throwable {
    Method method = invocation.getExecutable();
    List<Object> arguments = invocation.getArguments();
    BodyInterceptor.invoke(
        () ->
            ReflectionSupport.invokeMethod(
                method, invocation.getTarget().orElse(null), arguments.toArray()),
        method,
        arguments,
        stored,
        context,
        isTest);
  }

  private void tearDown() {
    List<Object> instances = context.getRequiredTestInstances().getAllInstances();
    for (int index = instances.size() - 1; index >= 0; index--) {
      Object instance = instances.get(index);
      for (Method method :
          AnnotationSupport.findAnnotatedMethods(
              instance.getClass(), AfterEach.class, HierarchyTraversalMode.BOTTOM_UP)) {
        attempt(
            () -> {
              if (without.scope().hasLostGuest()) {
                context.getExecutableInvoker().invoke(method, instance);
              } else {
                BodyInterceptor.invoke(
                    () -> context.getExecutableInvoker().invoke(method, instance),
                    method,
                    List.of(),
                    without,
                    context,
                    false);
              }
            });
      }
    }
  }

  /**
   * Runs a step without the patch, and records the first failure. A failure that proves nothing
   * about the patch is thrown.
   */
  private void attempt(Executable step) {
    try {
      step.execute();
    } catch (PyodideSetupException | OutOfMemoryError e) {
      throw e;
    } catch (Throwable e) {
      if (e instanceof InterruptedException || Thread.currentThread().isInterrupted()) {
        PyodideLimitException stopped =
            new PyodideLimitException(
                "The run without "
                    + patch.getFileName()
                    + " was interrupted. @Timeout covers both runs, so catch a hang with @CpuLimit or junit.pyodide.timeout.");
        stopped.addSuppressed(e);
        throw stopped;
      }
      failure = failure == null ? e : failure;
    }
  }
}
