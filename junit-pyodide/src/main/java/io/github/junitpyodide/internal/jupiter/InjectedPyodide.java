package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;
import io.github.junitpyodide.internal.run.Cell;

/** A {@link Pyodide} that JUnit has injected, with what a suite needs to know of its test. */
final class InjectedPyodide extends ScopedPyodide {
  private final Cell cell;
  private final Class<?> testClass;

  InjectedPyodide(Scope scope, Cell cell, Class<?> testClass) {
    super(scope);
    this.cell = cell;
    this.testClass = testClass;
  }

  Cell cell() {
    return cell;
  }

  Class<?> testClass() {
    return testClass;
  }
}
