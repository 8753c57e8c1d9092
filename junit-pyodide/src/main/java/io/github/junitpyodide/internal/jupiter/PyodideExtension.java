package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Opens and closes the scopes of classes and tests, and injects {@link Pyodide}. Interpreters boot
 * in these callbacks, which {@code @Timeout} does not cover.
 */
public final class PyodideExtension
    implements BeforeAllCallback,
        BeforeEachCallback,
        AfterEachCallback,
        AfterAllCallback,
        ParameterResolver {
  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Pyodide.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return StoredScope.of(context).inject();
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    StoredScope stored = StoredScope.of(context);
    if (LifecycleMethods.of(context.getRequiredTestClass()).has(BeforeAll.class)
        && !stored.isMatrix()) {
      stored.scope().start();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    StoredScope stored = StoredScope.of(context);
    if (stored.isInjected()
        || LifecycleMethods.usesPython(context.getRequiredTestMethod())
        || LifecycleMethods.around(context, BeforeEach.class)
        || LifecycleMethods.around(context, AfterEach.class)) {
      stored.scope().start();
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    StoredScope.at(context).ifPresent(StoredScope::close);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    StoredScope.at(context).ifPresent(StoredScope::close);
  }
}
