package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.internal.support.Durations;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/** Finds the {@link CpuLimit} of a method. */
final class CpuLimits {
  private CpuLimits() {}

  /** Returns the method's own limit. A test that has none gets the limit of the nearest class. */
  static @Nullable Duration of(Method method, ExtensionContext context, boolean isTest) {
    Optional<CpuLimit> found = Annotations.find(method, CpuLimit.class);
    if (found.isEmpty() && isTest) {
      found =
          AnnotationSupport.findAnnotation(
              context.getRequiredTestClass(), CpuLimit.class, context.getEnclosingTestClasses());
    }
    if (found.isPresent() && found.get().value() <= 0) {
      throw PythonBody.refusal(
          method, "Its @CpuLimit is " + found.get().value() + ", but must be positive.");
    }
    return found.map(limit -> Durations.of(limit.value(), limit.unit())).orElse(null);
  }
}
