package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.SuiteCall;
import io.github.junitpyodide.internal.support.Fields;
import java.util.Optional;

/** Judges how a session has ended. Only an ending that its tests explain is in order. */
final class ExitStatusCheck {
  private static final int TESTS_FAILED = 1;
  private static final int BAD_ARGUMENTS = 4;
  private static final int NO_TESTS = 5;

  private ExitStatusCheck() {}

  /** What is wrong with the last turn of a session that has offered its tests. */
  static Optional<Throwable> fault(SuiteRequest request, SuiteCall dialogue, SuiteCall.Turn turn) {
    long status = turn.fields().number("status");
    boolean explained =
        status == 0 || status == NO_TESTS || (status == TESTS_FAILED && turn.fields().is("failed"));
    return turn.failure().isEmpty() && explained
        ? Optional.empty()
        : Optional.of(untimely(request, dialogue, turn, "after its tests"));
  }

  /** The failure for a session that has ended where it should not have. */
  static Throwable untimely(
      SuiteRequest request, SuiteCall dialogue, SuiteCall.Turn turn, String when) {
    if (turn.failure().isPresent()) {
      return turn.failure().get();
    }
    Fields fields = turn.fields();
    String output = turn.output().isEmpty() ? "" : "\n" + turn.output().indent(2).stripTrailing();
    if (fields.number("status") == BAD_ARGUMENTS) {
      return request
          .scope()
          .setupError(
              "`"
                  + request.name()
                  + "` did not start."
                  + output
                  + "\n  Paths are those of the guest: copy tests in with files = ... or py.files().copyIn.",
              null);
    }
    Throwable cause = fields.has("cause") ? dialogue.toJava(fields.object("cause")) : null;
    return new IllegalStateException(
        "`"
            + request.name()
            + "` ended with status "
            + fields.number("status")
            + " "
            + when
            + (cause != null
                ? ": " + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
                : fields.has("reason") ? ": " + fields.text("reason") : ".")
            + output,
        cause);
  }

  static PyodideSetupException noTests(SuiteRequest request) {
    return request
        .scope()
        .setupError(
            "`"
                + request.name()
                + "` found no test, so nothing would run. Check its paths and filters.",
            null);
  }
}
