package io.github.junitpyodide.internal.facade;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.environment.Configuration;
import io.github.junitpyodide.internal.environment.Settings;
import java.util.function.Supplier;

/** Where a {@link Pyodide} was injected. */
public record Origin(
    Class<?> testClass, Configuration configuration, Supplier<Settings> settings) {}
