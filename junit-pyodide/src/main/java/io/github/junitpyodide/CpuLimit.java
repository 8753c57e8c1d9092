package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;

/**
 * Limits the time that the guest computes for a method: its Python body and its {@link Pyodide}
 * calls together. Sleeping, waiting and booting do not count. On a class, it holds for each test;
 * on a factory, for each dynamic test.
 *
 * <p>Over the limit, Python raises {@code junit_pyodide.CpuLimitExceeded}, and the test fails with
 * a {@link PyodideLimitException}, unless its code catches that exception by name. Code that goes
 * on for longer than {@code junit.pyodide.grace} is killed with its interpreter.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.ANNOTATION_TYPE})
public @interface CpuLimit {

  /** The limit, which must be positive. */
  long value();

  /** The unit of {@link #value}. */
  TimeUnit unit() default TimeUnit.SECONDS;
}
