package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.source.ClassFile;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A method's arguments as the globals of its Python, by their Java names.
 *
 * @param refused why an argument cannot be passed, which is an error only if the Python uses it
 */
record BodyArguments(
    Map<String, @Nullable Object> forms, Map<String, String> refused, List<byte[]> blobs) {
  static BodyArguments of(Method method, List<Object> arguments, ToPython values) {
    Map<String, @Nullable Object> forms = new HashMap<>();
    Map<String, String> refused = new HashMap<>();
    Class<?>[] types = method.getParameterTypes();
    for (int index = 0; index < types.length; index++) {
      if (types[index] == Pyodide.class || types[index].getName().startsWith("org.junit.")) {
        continue;
      }
      String name =
          ClassFile.parameterNames(method)
              .orElseThrow(
                  () ->
                      PythonBody.refusal(
                          method,
                          "Its class file has no parameter names, which its Python needs. Compile with -g or -parameters."))
              .get(index);
      try {
        forms.put(name, values.write(arguments.get(index)));
      } catch (IllegalArgumentException e) {
        refused.put(name, String.valueOf(e.getMessage()));
      }
    }
    return new BodyArguments(forms, refused, values.blobs());
  }
}
