package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.ClassLock;
import io.github.junitpyodide.internal.jupiter.MatrixExtension;
import io.github.junitpyodide.internal.jupiter.WithPyodide;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.apiguardian.api.API;
import org.junit.jupiter.api.ClassTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * Runs a class once for each cell, which is a pair of a Pyodide version and an engine. Use this
 * annotation together with {@link RunInPyodide}, whose {@code version}, {@code dist} and {@code
 * engine} it overrides.
 *
 * <pre>{@code
 * @PyodideMatrix(
 *     versions = {"emscripten-3.1.46", "emscripten-3.1.58", "emscripten-4.0.9", "emscripten-5.0.3"})
 * @RunInPyodide(wheels = "../src-test-wheels/target/wheels/tiny_ext-*.whl")
 * class TinyExtTest {
 *   @BeforeAll
 *   @Python("import tiny_ext")
 *   static void load() {}
 *
 *   @ParameterizedTest
 *   @CsvSource({"1, 2, 3", "2147483647, 1, 2147483648"})
 *   @Python("assert tiny_ext.add(a, b) == total")
 *   void adds(int a, int b, long total) {}
 * }
 * }</pre>
 *
 * <p>Each cell has its own interpreter, in which the {@code @BeforeAll} and {@code @AfterAll}
 * Python runs. The Java code of those methods runs only once, but its calls on a {@link Pyodide}
 * are repeated in every cell. Paths can contain the placeholders {@code {version}}, {@code
 * {series}}, {@code {abi}}, {@code {python}}, {@code {emscripten}} and {@code {engine}}.
 *
 * <p>{@code junit.pyodide.matrix.versions} and {@code junit.pyodide.matrix.engines} narrow the
 * matrix. A matrix in which no test ran fails.
 */
@API(status = STABLE, since = "0.1")
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.ANNOTATION_TYPE})
@ClassTemplate
@ExtendWith(MatrixExtension.class)
@WithPyodide
@ResourceLock(providers = ClassLock.class)
public @interface PyodideMatrix {

  /**
   * The versions to run on: releases ({@code 0.29.5}), series ({@code 0.29}), ABIs ({@code
   * 2025_0}), Emscripten versions ({@code emscripten-4.0.9}) or directories with a runtime. If this
   * is empty, the version is chosen as it is without a matrix.
   */
  String[] versions() default {};

  /** The engines to run on. If this is empty, the engine is chosen as it is without a matrix. */
  Engine[] engines() default {};
}
