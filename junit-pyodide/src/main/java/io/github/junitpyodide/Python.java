package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.ClassLock;
import io.github.junitpyodide.internal.jupiter.WithPyodide;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;
import org.intellij.lang.annotations.Language;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Gives a test, a test template, a test factory or a lifecycle method a Python body, which runs
 * before its Java body.
 *
 * <p>The method's arguments become globals under their Java names, apart from arguments of JUnit's
 * and this library's types. Each test has a fresh module {@code __main__}, which starts with the
 * names that {@code @BeforeAll} bodies defined. The test shares that module with its
 * {@code @BeforeEach} and {@code @AfterEach} bodies. Top-level {@code await} works.
 *
 * <p>On a test without {@link RunInPyodide}, the defaults of that annotation apply. JUnit does not
 * look for extensions on lifecycle methods, so a class that uses this annotation on one needs
 * {@link RunInPyodide}.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@WithPyodide
@ResourceLock(providers = ClassLock.class)
public @interface Python {

  /** The Python source of the body. */
  @Language("Python")
  String value() default "";

  /** A file that holds the Python, in place of {@link #value}: a path, or {@code classpath:...}. */
  String file() default "";
}
