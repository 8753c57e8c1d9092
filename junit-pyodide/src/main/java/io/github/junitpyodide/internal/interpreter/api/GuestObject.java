package io.github.junitpyodide.internal.interpreter.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Handle;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.Request.ObjectAction;
import io.github.junitpyodide.internal.interpreter.protocol.Request.UseObject;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link PythonObject}. The objects that its methods return belong to the running test,
 * even if this object belongs to the class.
 */
record GuestObject(Handle handle) implements PythonObject {

  @Override
  public PythonObject attr(String name) {
    return Values.keep(scope(), action(ObjectAction.ATTR, name));
  }

  @Override
  public PythonObject call(@Nullable Object... arguments) {
    // For call(null), Java passes a null array instead of an array that holds null.
    List<@Nullable Object> given =
        arguments == null ? Collections.singletonList(null) : Arrays.asList(arguments);
    return Values.keep(scope(), action(ObjectAction.CALL, given.toArray()));
  }

  @Override
  public <T> @Nullable T as(Class<T> type) {
    return Values.fetch(scope(), action(ObjectAction.SELF), type);
  }

  @Override
  public <T> @Nullable T as(TypeReference<T> type) {
    return Values.fetch(scope(), action(ObjectAction.SELF), type.getType());
  }

  @Override
  public String repr() {
    return requireNonNull(Values.<String>fetch(scope(), action(ObjectAction.REPR), String.class));
  }

  @Override
  public void close() {
    try {
      Call release = action(ObjectAction.CLOSE);
      handle.close();
      scope().call(release);
    } catch (Handle.UnusableException e) {
      // The guest has already released the object.
    }
  }

  /** Describes the object without calling Python, because a debugger may call this at any time. */
  @Override
  public String toString() {
    return "PythonObject of " + handle.scope().name();
  }

  private Scope scope() {
    return handle.scope().active();
  }

  private Call action(ObjectAction action, @Nullable Object... arguments) {
    long number = handle.numberIn(scope());
    ToPython values = Values.writer(scope());
    return Call.of(
        new UseObject(number, action, values.writeEach(Arrays.asList(arguments))), values.blobs());
  }
}
