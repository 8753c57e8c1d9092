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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A test whose body is Python: {@code @Test} and {@link Python} in one. */
@API(status = STABLE, since = "0.1")
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Test
@WithPyodide
@ResourceLock(providers = ClassLock.class)
public @interface PythonTest {

  /** The Python source of the body. */
  @Language("Python")
  String value() default "";

  /** A file that holds the Python, in place of {@link #value}. */
  String file() default "";
}
