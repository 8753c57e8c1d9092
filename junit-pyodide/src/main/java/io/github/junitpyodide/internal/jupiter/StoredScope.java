package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.RegressionFor;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.Pipeline;
import io.github.junitpyodide.internal.support.Lazy;
import java.util.Objects;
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
  private final Cell cell;
  private final Lazy<Plan> plan;
  private final Isolation isolation;
  private final Class<?> testClass;
  private final Scope scope;
  private final boolean endsInterpreter;
  private final boolean isMatrix;
  private volatile boolean injected;
  private volatile @Nullable StoredScope newestChild;

  private StoredScope(ExtensionContext context, @Nullable StoredScope parent) {
    this.parent = parent;
    testClass = context.getRequiredTestClass();
    boolean isTest = context.getTestMethod().isPresent();
    String name =
        context.getRequiredTestClass().getSimpleName()
            + context.getTestMethod().map(method -> "." + method.getName()).orElse("");
    Scope.Lifetime lifetime =
        !isTest
            ? Scope.Lifetime.CLASS
            : Annotations.find(context, TestFactory.class).isPresent()
                ? Scope.Lifetime.FACTORY
                : Scope.Lifetime.TEST;
    isMatrix = MatrixContexts.isMatrix(context);
    if (parent == null
        || isMatrix
        || MatrixContexts.isCell(context)
        || Annotations.find(context, RunInPyodide.class).isPresent()
        || Annotations.find(context, RegressionFor.class).isPresent()) {
      cell = isMatrix ? MatrixContexts.firstCell(context) : Specs.cellOf(context);
      isolation = Specs.nearestAnnotation(context).isolation();
      boolean isOnlyOne =
          parent == null && isolation != Isolation.PER_TEST && ReportNotes.isOnlyClass(context);
      BootHints hints = new BootHints(false, isOnlyOne);
      plan = lazyPlan(cell, hints);
      Interpreter interpreter = lazyInterpreter(name, hints);
      scope = new Scope(name, parent == null ? null : parent.scope, interpreter, lifetime);
      endsInterpreter = true;
      if (!isMatrix) {
        ReportNotes.runsOn(context, cell);
      }
    } else {
      cell = parent.cell;
      plan = parent.plan;
      isolation = parent.isolation;
      scope = new Scope(name, parent.scope, parent.scope.interpreter(), lifetime);
      endsInterpreter = isTest && isolation == Isolation.PER_TEST;
    }
    if (parent != null) {
      parent.newestChild = this;
    }
  }

  private StoredScope(StoredScope test, Cell cell) {
    this.parent = test;
    this.cell = cell;
    isolation = test.isolation;
    testClass = test.testClass;
    String name = test.scope.name();
    plan = lazyPlan(cell, BootHints.NONE);
    scope = new Scope(name, test.scope, lazyInterpreter(name, BootHints.NONE), Scope.Lifetime.TEST);
    endsInterpreter = true;
    isMatrix = false;
    test.newestChild = this;
  }

  private static Lazy<Plan> lazyPlan(Cell cell, BootHints hints) {
    return new Lazy<>(() -> Pipeline.planAndCheckImports(cell, hints));
  }

  private Interpreter lazyInterpreter(String owner, BootHints hints) {
    return cell.session().interpreters().createLazily(owner, () -> plan.get().setup(), hints);
  }

  /**
   * Opens a scope in another cell. While it is open, every {@link Pyodide} of this test uses it.
   */
  StoredScope redirectTo(Cell other) {
    return new StoredScope(this, other);
  }

  /**
   * Returns the scope of a test or class, and opens it if need be. A dynamic test uses the scope of
   * its factory.
   */
  static StoredScope of(ExtensionContext context) {
    if (context.getTestClass().isEmpty()) {
      return of(context.getParent().orElseThrow());
    }
    if (context.getTestMethod().isEmpty()) {
      return ofClass(context);
    }
    return getOrOpen(context, () -> ofClass(context));
  }

  /** Returns the context of the factory that has made a dynamic test. */
  static ExtensionContext factoryOf(ExtensionContext dynamicTest) {
    return dynamicTest.getTestMethod().isPresent()
        ? dynamicTest
        : factoryOf(dynamicTest.getParent().orElseThrow());
  }

  /**
   * Returns the scope of the class or cell. The invocations of a class template that is not a
   * matrix share the scope of their class.
   */
  private static StoredScope ofClass(ExtensionContext context) {
    ExtensionContext parent = context.getParent().orElseThrow();
    if (parent.getTestClass().equals(context.getTestClass())) {
      return context.getTestMethod().isEmpty() && MatrixContexts.isCell(context)
          ? getOrOpen(context, () -> ofClass(parent))
          : ofClass(parent);
    }
    return getOrOpen(context, () -> parent.getTestClass().isPresent() ? ofClass(parent) : null);
  }

  private static StoredScope getOrOpen(
      ExtensionContext context, Supplier<@Nullable StoredScope> parent) {
    return at(context)
        .orElseGet(
            () -> {
              StoredScope opened = new StoredScope(context, parent.get());
              context.getStore(NAMESPACE).put(context.getUniqueId(), opened);
              return opened;
            });
  }

  /** Returns the scope of exactly this context, if it has been opened. */
  static Optional<StoredScope> at(ExtensionContext context) {
    // A store also sees its ancestors' values, so the key is the context's own.
    return Optional.ofNullable(
        context.getStore(NAMESPACE).get(context.getUniqueId(), StoredScope.class));
  }

  Scope scope() {
    return scope;
  }

  Cell cell() {
    return cell;
  }

  /** Boots the interpreter of this scope or of an open one inside it, and returns its plan. */
  Plan startAndGetPlan(Scope open) {
    open.start();
    StoredScope owner = this;
    while (!owner.scope.equals(open)) {
      owner = Objects.requireNonNull(owner.newestChild);
    }
    return owner.plan.get();
  }

  /** Returns whether this is a class whose Python runs in its cells. */
  boolean isMatrix() {
    return isMatrix;
  }

  /** Returns whether an interpreter has been started for this scope. */
  boolean hasRunPython() {
    return scope.hasStarted();
  }

  Pyodide inject() {
    injected = true;
    return new InjectedPyodide(this, testClass);
  }

  /** Returns whether Java code may call Python here without an annotation that shows it. */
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
