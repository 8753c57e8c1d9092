package io.github.junitpyodide.internal.jupiter;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Registers the extensions, for the public annotations. Their order matters: JUnit stops at the
 * first condition that disables a test, and each interceptor wraps those after it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
@ExtendWith({
  ShardExtension.class,
  UnreachablePythonCheck.class,
  ExpectedFailureExtension.class,
  RegressionExtension.class,
  PyodideExtension.class,
  BodyInterceptor.class
})
public @interface WithPyodide {}
