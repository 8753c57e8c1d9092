package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;
import io.github.junitpyodide.internal.plan.spec.RunSpec;

/** A {@link Pyodide} that JUnit has injected, with what a suite needs to know of its test. */
final class InjectedPyodide extends ScopedPyodide {
  private final RunSpec spec;
  private final Class<?> testClass;

  InjectedPyodide(Scope scope, RunSpec spec, Class<?> testClass) {
    super(scope);
    this.spec = spec;
    this.testClass = testClass;
  }

  RunSpec spec() {
    return spec;
  }

  Class<?> testClass() {
    return testClass;
  }
}
