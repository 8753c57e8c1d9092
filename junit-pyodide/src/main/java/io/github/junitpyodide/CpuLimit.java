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
 * Limits the time for which the guest computes during a method. The method's Python body and its
 * {@link Pyodide} calls count together. Sleeping, waiting and booting do not count. On a class, the
 * limit applies to each test. On a test factory, it applies to each dynamic test.
 *
 * <p>When the limit is exceeded, Python raises {@code junit_pyodide.CpuLimitExceeded}, and the test
 * fails with a {@link PyodideLimitException}, unless its Python catches {@code CpuLimitExceeded} by
 * name. Code that keeps running for longer than {@code junit.pyodide.grace} is killed with its
 * interpreter.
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
