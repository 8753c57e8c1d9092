package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.PyodideConditions;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;
import org.junit.jupiter.api.extension.ExtendWith;

/** Skips a test or class unless both its Pyodide release and its engine are among those named. */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@ExtendWith(PyodideConditions.class)
public @interface EnabledOnPyodide {

  /**
   * Releases, series, ABIs, Emscripten versions or ranges such as {@code >=0.27,<0.29}, of which
   * one must fit. Empty means any.
   */
  String[] versions() default {};

  /** Engines, of which one must be the test's. Empty means any. */
  Engine[] engines() default {};

  /** The reason, which the report shows. */
  String reason() default "";
}
