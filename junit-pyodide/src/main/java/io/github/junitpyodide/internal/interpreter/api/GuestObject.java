package io.github.junitpyodide.internal.interpreter.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Handle;
import io.github.junitpyodide.internal.interpreter.Scope;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link PythonObject}. What it gives belongs to the test that is running. */
record GuestObject(Handle handle) implements PythonObject {

  @Override
  public PythonObject attr(String name) {
    return Values.keep(scope(), action("attr").with("arguments", List.of(name)));
  }

  @Override
  public PythonObject call(@Nullable Object... arguments) {
    // Java passes call(null) as no array at all.
    List<@Nullable Object> given =
        arguments == null ? Collections.singletonList(null) : Arrays.asList(arguments);
    return Values.keep(scope(), Values.withArguments(scope(), action("call"), given));
  }

  @Override
  public <T> @Nullable T as(Class<T> type) {
    return Values.fetch(scope(), action("self"), type);
  }

  @Override
  public <T> @Nullable T as(TypeReference<T> type) {
    return Values.fetch(scope(), action("self"), type.getType());
  }

  @Override
  public String repr() {
    return requireNonNull(Values.<String>fetch(scope(), action("repr"), String.class));
  }

  @Override
  public void close() {
    try {
      Call release = action("close");
      handle.close();
      scope().call(release);
    } catch (Handle.UnusableException e) {
      // The guest has let go of it already.
    }
  }

  /** Never calls Python, since debuggers call this at any time. */
  @Override
  public String toString() {
    return "PythonObject of " + handle.scope().name();
  }

  private Scope scope() {
    return handle.scope().active();
  }

  private Call action(String action) {
    return new Call("object").with("handle", handle.numberIn(scope())).with("action", action);
  }
}
