package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.WithPyodide;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;

/**
 * Declares that a test is expected to fail when both its Pyodide release and its engine are among
 * those named. In that case a failure, an error, a crash or an exceeded limit counts as skipped,
 * and a pass counts as a failure. A {@link PyodideSetupException} is still an error.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@WithPyodide
public @interface ExpectedFailureOnPyodide {

  /**
   * The Pyodide versions on which the test is expected to fail, written as for {@link
   * EnabledOnPyodide#versions}. Empty means any version.
   */
  String[] versions() default {};

  /** The engines on which the test is expected to fail. Empty means any engine. */
  Engine[] engines() default {};

  /** The reason, which the report shows. */
  String reason() default "";
}
