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

/** Skips a test or class when both its Pyodide release and its engine are among those named. */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@ExtendWith(PyodideConditions.class)
public @interface DisabledOnPyodide {

  /**
   * The Pyodide versions on which the test is skipped, written as for {@link
   * EnabledOnPyodide#versions}. Empty means any version.
   */
  String[] versions() default {};

  /** The engines on which the test is skipped. Empty means any engine. */
  Engine[] engines() default {};

  /** The reason, which the report shows. */
  String reason() default "";
}
