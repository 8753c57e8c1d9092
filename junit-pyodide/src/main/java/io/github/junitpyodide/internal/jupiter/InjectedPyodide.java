package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;

/** A {@link Pyodide} that JUnit has injected, with what a suite needs to know of its test. */
final class InjectedPyodide extends ScopedPyodide {
  private final StoredScope stored;
  private final Class<?> testClass;

  InjectedPyodide(StoredScope stored, Class<?> testClass) {
    super(stored.scope());
    this.stored = stored;
    this.testClass = testClass;
  }

  /** Returns the scope of the class or test that this object was injected into. */
  StoredScope stored() {
    return stored;
  }

  Class<?> testClass() {
    return testClass;
  }
}
