package io.github.junitpyodide.internal.interpreter.api;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Message;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.value.FromPython;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of calls, on their way in and out. */
public final class Values {
  private Values() {}

  /** Writes the values of one call in a scope. */
  public static ToPython writer(Scope scope) {
    return new ToPython(object -> ((GuestObject) object).handle().numberIn(scope));
  }

  /** Adds positional arguments to a call. */
  static Call withArguments(Scope scope, Call call, List<? extends @Nullable Object> arguments) {
    ToPython values = writer(scope);
    List<@Nullable Object> forms = new ArrayList<>();
    arguments.forEach(argument -> forms.add(values.write(argument)));
    return call.with("arguments", forms).withBlobs(values.blobs());
  }

  /** Makes a call, and returns its value as a Java type. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T> @Nullable T fetch(Scope scope, Call call, Type type) {
    if (type == PythonObject.class) {
      return (T) keep(scope, call);
    }
    Message reply = scope.call(call.with("convert", type != void.class && type != Void.class));
    return (T) FromPython.read(reply.fields().get("value"), reply.blobs(), type);
  }

  /** Makes a call, and returns a handle on its value. */
  static PythonObject keep(Scope scope, Call call) {
    return new GuestObject(requireNonNull(scope.call(call, true, null).handle()));
  }
}
