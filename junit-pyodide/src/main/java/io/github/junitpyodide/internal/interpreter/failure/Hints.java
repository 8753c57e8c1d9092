package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.GuestError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.HintKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.SyntaxLocation;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.support.Excerpts;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Remedies for errors whose cause is outside the Python that raised them. */
public final class Hints {
  private static final int MOST_SYMBOLS = 10;

  private Hints() {}

  static List<String> forError(GuestError error, FailureContext context) {
    HintKind hint = error.hint();
    if (hint == null) {
      return List.of();
    }
    SettingNames wording = context.wording();
    return switch (hint) {
      case UNTERMINATED_STRING ->
          isInJavaString(error.syntax(), context)
              ? List.of(
                  "Java turns \\n into a line break before Python sees it. For Python's escape, write \\\\n.")
              : List.of();
      case MISSING_STANDARD_MODULE ->
          List.of(
              "Pyodide leaves out some standard modules. If its lockfile has this one, name it in "
                  + wording.lockedPackage
                  + "; else skip the test.");
      case MISSING_MODULE ->
          List.of(
              "To install it, name its project in "
                  + wording.anyPackage
                  + ". For a .py file of your own, use "
                  + wording.ownModule
                  + ".");
      case MISSING_FILE ->
          List.of(
              "Pyodide has a file system of its own. Copy the host's files in with "
                  + wording.hostFile
                  + ".");
      case MISSING_TESTS ->
          List.of(
              wording == SettingNames.COMMAND_LINE
                  ? "Check the path. It starts from the project's directory, or else from the working one."
                  : "Paths are those of the guest. Copy the tests in with "
                      + wording.hostFile
                      + ".");
      case MISSING_PLUGIN ->
          List.of(
              "To install a plugin, name it in "
                  + wording.anyPackage
                  + ". Else correct pytest's arguments or configuration.");
      case MISSING_VARIABLE ->
          List.of("The host's variables are not passed on. Set it with " + wording.variable + ".");
      case NO_THREADS ->
          List.of(
              "Pyodide has no threads or processes. Avoid them where sys.platform is \"emscripten\", or skip the test.");
      case FAILED_IMPORT -> unresolved(context);
      case EXIT ->
          List.of("The Python did not run to its end. Catch SystemExit if the exit is expected.");
      case CANNOT_BLOCK ->
          List.of(
              "This runtime cannot block on its event loop. Use await, which works at the top level.");
    };
  }

  private static boolean isInJavaString(@Nullable SyntaxLocation syntax, FailureContext context) {
    PythonSource source = syntax == null ? null : context.sources().apply(syntax.location().file());
    return source != null && source.isJavaString();
  }

  static List<String> unresolved(FailureContext context) {
    return context.unresolved().entrySet().stream()
        .map(library -> unresolved(library.getKey(), library.getValue()))
        .toList();
  }

  /** Says which symbols a library lacks. */
  public static String unresolved(String library, List<String> symbols) {
    return SlashPaths.name(library)
        + " needs symbols that nothing provides: "
        + Excerpts.list(symbols, MOST_SYMBOLS);
  }
}
