package io.github.junitpyodide.internal.interpreter.api;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.ConvertedValue;
import io.github.junitpyodide.internal.interpreter.value.FromPython;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Converts the arguments and results of calls. */
public final class Values {
  private Values() {}

  /** Returns a writer for the arguments of one call in the given scope. */
  public static ToPython writer(Scope scope) {
    return new ToPython(object -> ((GuestObject) object).handle().numberIn(scope));
  }

  /** Makes a call, and returns its value as a Java type. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T> @Nullable T fetch(Scope scope, Call call, Type type) {
    if (type == PythonObject.class) {
      return (T) keep(scope, call);
    }
    if (type == void.class || type == Void.class) {
      scope.call(call);
      return null;
    }
    ConvertedValue value = scope.call(call.converting()).result(ConvertedValue.class);
    return (T) FromPython.read(value.form(), value.blobs(), type);
  }

  /** Makes a call, and returns a handle on its value. */
  static PythonObject keep(Scope scope, Call call) {
    return new GuestObject(requireNonNull(scope.call(call, true, null).handle()));
  }
}
