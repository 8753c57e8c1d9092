package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.api.Values;
import io.github.junitpyodide.internal.interpreter.protocol.Request.BodyRole;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunBody;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The Python of a method, from {@link Python} or {@link PythonTest}. */
record PythonBody(Method method, String text, String file) {

  private static final int MAX_FILE_BYTES = 16 << 20;

  static Optional<PythonBody> of(Method method) {
    Optional<PythonBody> test =
        Annotations.find(method, PythonTest.class)
            .map(found -> new PythonBody(method, found.value(), found.file()));
    Optional<PythonBody> plain =
        Annotations.find(method, Python.class)
            .map(found -> new PythonBody(method, found.value(), found.file()));
    if (test.isPresent() && plain.isPresent()) {
      throw refusal(
          method, "It has both @PythonTest and @Python, and only one could run. Remove one.");
    }
    return test.or(() -> plain);
  }

  static PyodideSetupException refusal(Method method, String problem) {
    return new PyodideSetupException(
        method.getDeclaringClass().getSimpleName() + "." + method.getName() + ": " + problem);
  }

  /** Returns the call that runs this Python with the method's arguments. */
  Call call(StoredScope stored, BodyRole role, List<Object> arguments) {
    PythonSource source = source(stored.cell().inputs());
    if (arguments.isEmpty()) {
      return Call.of(new RunBody(source, role, Map.of(), Map.of()));
    }
    BodyArguments passed = BodyArguments.of(method, arguments, Values.writer(stored.scope()));
    return Call.of(new RunBody(source, role, passed.forms(), passed.refused()), passed.blobs());
  }

  private PythonSource source(RunInputs inputs) {
    if (text.endsWith(".py") && text.matches("[\\w./\\\\:-]+")) {
      throw refusal(method, "Its Python is the name of a file. Write file = \"" + text + "\".");
    } else if (file.isEmpty()) {
      return PythonSource.ofBody(method, text, null);
    } else if (!text.isEmpty()) {
      throw refusal(method, "It has both a text and file = \"" + file + "\". Give one of them.");
    }
    try {
      Path path = inputs.locations().require("file", file);
      if (Files.size(path) > MAX_FILE_BYTES) {
        throw new IOException("it is larger than 16 MB");
      }
      byte[] bytes = Files.readAllBytes(path);
      return PythonSource.ofBody(method, decode(bytes), String.valueOf(path.getFileName()));
    } catch (PyodideSetupException e) {
      throw refusal(method, String.valueOf(e.getMessage()));
    } catch (IOException | IllegalArgumentException e) {
      throw refusal(
          method,
          "The file \""
              + file
              + "\" cannot be read as Python ("
              + e
              + "). Name a text file, saved as UTF-8.");
    }
  }

  /**
   * Decodes a Python file. Its encoding declaration is used only if the file is not valid Unicode.
   */
  private static String decode(byte[] bytes) {
    String guess = TextFiles.decode(bytes);
    return TextFiles.declaredCharset(guess)
        .filter(charset -> !charset.name().startsWith("UTF"))
        .map(charset -> TextFiles.decode(bytes, charset))
        .orElse(guess);
  }
}
