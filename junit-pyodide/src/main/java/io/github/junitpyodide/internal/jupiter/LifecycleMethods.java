package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.annotation.Testable;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ModifierSupport;
import org.junit.platform.commons.support.ReflectionSupport;

/** The methods of a class that use Python, and that JUnit does not run as tests. */
record LifecycleMethods(List<Method> withPython) {
  private static final List<Class<? extends Annotation>> KINDS =
      List.of(BeforeAll.class, BeforeEach.class, AfterEach.class, AfterAll.class);
  private static final ClassValue<LifecycleMethods> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected LifecycleMethods computeValue(Class<?> type) {
          return new LifecycleMethods(
              ReflectionSupport.findMethods(
                  type,
                  method -> (!isTest(method) || isIgnoredByJunit(method)) && usesPython(method),
                  HierarchyTraversalMode.BOTTOM_UP));
        }
      };

  static LifecycleMethods of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  /** Returns whether a test's class, or an enclosing one, uses Python in a method of this kind. */
  static boolean around(ExtensionContext context, Class<? extends Annotation> kind) {
    for (Class<?> type : context.getEnclosingTestClasses()) {
      if (of(type).has(kind)) {
        return true;
      }
    }
    return of(context.getRequiredTestClass()).has(kind);
  }

  static boolean usesPython(Method method) {
    return Arrays.asList(method.getParameterTypes()).contains(Pyodide.class)
        || PythonBody.of(method).isPresent();
  }

  private static boolean isTest(Method method) {
    return Annotations.has(method, Testable.class);
  }

  /**
   * Returns whether JUnit will not run a test because of its signature. JUnit only logs that
   * mistake.
   */
  private static boolean isIgnoredByJunit(Method test) {
    return ModifierSupport.isPrivate(test)
        || ModifierSupport.isStatic(test)
        || (test.getReturnType() != void.class && Annotations.has(test, Test.class));
  }

  boolean has(Class<? extends Annotation> kind) {
    return !withPython.isEmpty()
        && withPython.stream().anyMatch(method -> Annotations.has(method, kind));
  }

  /**
   * Refuses Python that would never run.
   *
   * @param classIsExtended whether JUnit calls the extension for the class, and not for tests alone
   */
  void check(boolean classIsExtended) {
    for (Method method : withPython) {
      if (PythonBody.of(method).isEmpty()) {
        continue;
      }
      if (isTest(method)) {
        throw PythonBody.refusal(
            method,
            "JUnit ignores a test that is private or static, or returns a value, so nothing would run. Declare it as void "
                + method.getName()
                + "(...).");
      }
      if (KINDS.stream().noneMatch(kind -> Annotations.has(method, kind))) {
        throw PythonBody.refusal(
            method,
            "It has @Python but is no test or lifecycle method, so nothing would run. Use @PythonTest, or add @Test.");
      }
      if (!classIsExtended) {
        throw PythonBody.refusal(
            method,
            "A lifecycle method's @Python runs only in a class with @RunInPyodide. Add that to the class.");
      }
    }
  }
}
