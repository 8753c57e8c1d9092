package io.github.junitpyodide.internal.jupiter;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Finds annotations as JUnit does, but answers quickly for a method that lacks the annotation.
 * JUnit would walk all meta-annotations each time, and each test is checked for about ten
 * annotations that it seldom has.
 */
final class Annotations {
  private static final ClassValue<Set<Class<?>>> COMPOSED_OF =
      new ClassValue<>() {
        @Override
        protected Set<Class<?>> computeValue(Class<?> type) {
          Set<Class<?>> found = new HashSet<>();
          collect(type, found);
          return found;
        }
      };

  private Annotations() {}

  /** Finds an annotation on the method or class of a context. */
  static <A extends Annotation> Optional<A> find(ExtensionContext context, Class<A> type) {
    return context.getElement().flatMap(element -> find(element, type));
  }

  static <A extends Annotation> Optional<A> find(AnnotatedElement element, Class<A> type) {
    return element instanceof Method method && !has(method, type)
        ? Optional.empty()
        : AnnotationSupport.findAnnotation(element, type);
  }

  static boolean has(Method method, Class<?> type) {
    for (Annotation annotation : method.getDeclaredAnnotations()) {
      if (COMPOSED_OF.get(annotation.annotationType()).contains(type)) {
        return true;
      }
    }
    return false;
  }

  private static void collect(Class<?> type, Set<Class<?>> found) {
    if (found.add(type)) {
      for (Annotation meta : type.getAnnotations()) {
        collect(meta.annotationType(), found);
      }
    }
  }
}
