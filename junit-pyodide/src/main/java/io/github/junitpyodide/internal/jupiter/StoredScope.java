package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.RegressionFor;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Scope;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;

/** The scope of a class or test, kept in JUnit's store. It is cheap until Python is needed. */
@SuppressWarnings("deprecation") // A user can turn off JUnit's closing of an AutoCloseable.
final class StoredScope implements AutoCloseable, ExtensionContext.Store.CloseableResource {
  private static final Namespace NAMESPACE = Namespace.create(StoredScope.class);

  private final @Nullable StoredScope parent;
  private final Setup setup;
  private final Scope scope;
  private final boolean endsInterpreter;
  private final boolean isMatrix;
  private volatile boolean injected;

  private StoredScope(ExtensionContext context, @Nullable StoredScope parent) {
    this.parent = parent;
    boolean isTest = context.getTestMethod().isPresent();
    String name =
        context.getRequiredTestClass().getSimpleName()
            + context.getTestMethod().map(method -> "." + method.getName()).orElse("");
    Scope.Kind kind =
        !isTest
            ? Scope.Kind.CLASS
            : Annotations.find(context, TestFactory.class).isPresent()
                ? Scope.Kind.FACTORY
                : Scope.Kind.TEST;
    isMatrix = Matrix.isAt(context);
    if (parent == null
        || isMatrix
        || Cell.at(context).isPresent()
        || Annotations.find(context, RunInPyodide.class).isPresent()
        || Annotations.find(context, RegressionFor.class).isPresent()) {
      setup = isMatrix ? Setup.of(context, Matrix.first(context)) : Setup.of(context);
      scope =
          new Scope(
              name,
              parent == null ? null : parent.scope,
              new Interpreter(name, setup::blueprint),
              kind);
      endsInterpreter = true;
      if (!isMatrix) {
        ReportNotes.runsOn(context, setup);
      }
    } else {
      setup = parent.setup;
      scope = new Scope(name, parent.scope, parent.scope.interpreter(), kind);
      endsInterpreter = isTest && setup.isolation() == Isolation.PER_TEST;
    }
  }

  private StoredScope(StoredScope test, Setup setup) {
    this.parent = test;
    this.setup = setup;
    String name = test.scope.name();
    scope = new Scope(name, test.scope, new Interpreter(name, setup::blueprint), Scope.Kind.TEST);
    endsInterpreter = true;
    isMatrix = false;
  }

  /**
   * A place with another set-up, to which every {@link Pyodide} of this test goes while it is open.
   */
  StoredScope rival(Setup other) {
    return new StoredScope(this, other);
  }

  /** The place of a test or class. That of a dynamic test is its factory's. */
  static StoredScope of(ExtensionContext context) {
    if (context.getTestClass().isEmpty()) {
      return of(context.getParent().orElseThrow());
    }
    if (context.getTestMethod().isEmpty()) {
      return ofClass(context);
    }
    return getOrOpen(context, () -> ofClass(context));
  }

  /** The place of the class or cell. Another template's invocations count as the class itself. */
  private static StoredScope ofClass(ExtensionContext context) {
    ExtensionContext parent = context.getParent().orElseThrow();
    if (parent.getTestClass().equals(context.getTestClass())) {
      return context.getTestMethod().isEmpty() && Cell.at(context).isPresent()
          ? getOrOpen(context, () -> ofClass(parent))
          : ofClass(parent);
    }
    return getOrOpen(context, () -> parent.getTestClass().isPresent() ? ofClass(parent) : null);
  }

  private static StoredScope getOrOpen(ExtensionContext context, Supplier<@Nullable StoredScope> parent) {
    return at(context)
        .orElseGet(
            () -> {
              StoredScope opened = new StoredScope(context, parent.get());
              context.getStore(NAMESPACE).put(context.getUniqueId(), opened);
              return opened;
            });
  }

  /** The place of exactly this context, if it has been opened. */
  static Optional<StoredScope> at(ExtensionContext context) {
    // A store also sees its ancestors' values, so the key is the context's own.
    return Optional.ofNullable(context.getStore(NAMESPACE).get(context.getUniqueId(), StoredScope.class));
  }

  Scope scope() {
    return scope;
  }

  Setup setup() {
    return setup;
  }

  /** Whether this is a class whose Python runs in its cells. */
  boolean isMatrix() {
    return isMatrix;
  }

  /** Whether a guest has come up for it, with the state of the classes around it. */
  boolean hasRunPython() {
    return scope.hasStarted();
  }

  Pyodide inject() {
    injected = true;
    return new ScopedPyodide(scope, setup.origin());
  }

  /** Whether Java code may call Python here without an annotation that shows it. */
  boolean isInjected() {
    return injected || (parent != null && parent.isInjected());
  }

  @Override
  public void close() {
    try {
      scope.close();
    } finally {
      if (endsInterpreter) {
        scope.interpreter().stop();
      }
    }
  }
}
