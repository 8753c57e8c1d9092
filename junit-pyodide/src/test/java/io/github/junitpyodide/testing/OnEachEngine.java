package io.github.junitpyodide.testing;

import io.github.junitpyodide.Engine;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a test that takes an {@link Engine} once for each engine of this build. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@ParameterizedTest(name = "{0}")
@MethodSource("io.github.junitpyodide.testing.Kit#engines")
@NeedsPyodide
public @interface OnEachEngine {}
