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
   * The Pyodide versions on which the test runs. Each is a release, a series, an ABI, an Emscripten
   * version or a range such as {@code >=0.27,<0.29}, and one of them must match. Empty means any
   * version.
   */
  String[] versions() default {};

  /** The engines on which the test runs. Empty means any engine. */
  Engine[] engines() default {};

  /** The reason, which the report shows. */
  String reason() default "";
}
