package io.github.junitpyodide.internal.interpreter.api;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.function.Supplier;

/** Where a {@link Pyodide} was injected. */
public record Origin(
    Class<?> testClass, Configuration configuration, Supplier<RunSpec> settings) {}
