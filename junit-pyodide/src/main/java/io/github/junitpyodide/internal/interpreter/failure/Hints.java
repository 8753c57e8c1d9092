package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.support.Fields;
import java.util.List;

/** Remedies for errors whose cause is outside the Python that raised them. */
final class Hints {
  private static final int MOST_SYMBOLS = 10;

  private Hints() {}

  static List<String> forError(Fields error, FailureContext circumstances) {
    List<String> types = error.texts("types");
    SettingNames wording = circumstances.wording();
    String message = error.text("message");
    PythonSource source = circumstances.sources().apply(error.object("syntax").text("file"));
    if (source != null
        && source.isJavaString()
        && message.matches("(?s)unterminated (f-|t-)?string literal.*")) {
      return List.of(
          "Java turns \\n into a line break before Python sees it. For Python's escape, write \\\\n.");
    }
    if (types.contains("ModuleNotFoundError")) {
      return List.of(
          error.is("standardModule")
              ? "Pyodide leaves out some standard modules. If its lockfile has this one, name it in "
                  + wording.lockedPackage
                  + "; else skip the test."
              : "To install it, name its project in "
                  + wording.anyPackage
                  + ". For a .py file of your own, use "
                  + wording.ownModule
                  + ".");
    }
    if (types.contains("FileNotFoundError")
        || message.matches(
            "(?s)Failed to import test module: (\\S+)\\n.*No module named '\\1'.*")) {
      return List.of(
          "Pyodide has a file system of its own. Copy the host's files in with "
              + wording.hostFile
              + ".");
    }
    if (types.contains("KeyError") && isRaisedBy(error, "_Environ.__getitem__")) {
      return List.of(
          "The host's variables are not passed on. Set it with " + wording.variable + ".");
    }
    if (message.equals("can't start new thread")
        || message.contains("does not support processes")) {
      return List.of(
          "Pyodide has no threads or processes. Avoid them where sys.platform is \"emscripten\", or skip the test.");
    }
    if (types.contains("ImportError")) {
      return unresolved(circumstances);
    }
    if (types.contains("SystemExit")) {
      return List.of(
          "The Python did not run to its end. Catch SystemExit if the exit is expected.");
    }
    if (message.contains("stack switching not supported")
        || message.contains("cannot be called from a running event loop")) {
      return List.of(
          "This runtime cannot block on its event loop. Use await, which works at the top level.");
    }
    return List.of();
  }

  private static boolean isRaisedBy(Fields error, String function) {
    return error.objects("frames").stream()
        .limit(1)
        .anyMatch(frame -> frame.text("function").equals(function));
  }

  static List<String> unresolved(FailureContext circumstances) {
    return circumstances.unresolved().entrySet().stream()
        .map(library -> unresolved(library.getKey(), library.getValue()))
        .toList();
  }

  static String unresolved(String library, List<String> symbols) {
    String more =
        symbols.size() > MOST_SYMBOLS ? " and " + (symbols.size() - MOST_SYMBOLS) + " more" : "";
    return library.substring(library.lastIndexOf('/') + 1)
        + " needs symbols that nothing provides: "
        + String.join(", ", symbols.subList(0, Math.min(symbols.size(), MOST_SYMBOLS)))
        + more;
  }
}
