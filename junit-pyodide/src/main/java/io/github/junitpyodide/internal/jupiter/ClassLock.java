package io.github.junitpyodide.internal.jupiter;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.ClassTemplate;
import org.junit.jupiter.api.parallel.ResourceLocksProvider;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Makes JUnit run the tests of one top-level class one after another, because they share an
 * interpreter. The lock is named after the class, so other classes still run in parallel.
 */
public final class ClassLock implements ResourceLocksProvider {

  @Override
  public Set<Lock> provideForClass(Class<?> testClass) {
    return provideForNestedClass(List.of(), testClass);
  }

  @Override
  public Set<Lock> provideForNestedClass(List<Class<?>> enclosing, Class<?> testClass) {
    // JUnit would give a template's lock to its invocations, and then refuse them for having one.
    // A template takes the locks of its methods anyway.
    return AnnotationSupport.isAnnotated(testClass, ClassTemplate.class)
        ? Set.of()
        : lock(enclosing, testClass);
  }

  @Override
  public Set<Lock> provideForMethod(List<Class<?>> enclosing, Class<?> testClass, Method method) {
    return lock(enclosing, testClass);
  }

  private static Set<Lock> lock(List<Class<?>> enclosing, Class<?> testClass) {
    return Set.of(
        new Lock(
            "junit-pyodide:" + (enclosing.isEmpty() ? testClass : enclosing.get(0)).getName()));
  }
}
