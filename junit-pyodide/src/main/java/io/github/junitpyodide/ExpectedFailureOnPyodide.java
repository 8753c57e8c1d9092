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
 * Says that a test fails when both its Pyodide release and its engine are among those named. There,
 * a failure, error, crash or overrun counts as skipped, and a pass is a failure. A {@link
 * PyodideSetupException} stays an error.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@WithPyodide
public @interface ExpectedFailureOnPyodide {

  /** As in {@link EnabledOnPyodide#versions}. */
  String[] versions() default {};

  /** Engines, of which one must be the test's. Empty means any. */
  Engine[] engines() default {};

  /** The reason, which the report shows. */
  String reason() default "";
}
