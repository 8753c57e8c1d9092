package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.SteppedCall;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.SuiteEnding;
import java.util.List;
import java.util.Optional;

/**
 * Judges how a session has ended. An exit status is accepted only if the session's tests explain
 * it.
 */
final class ExitStatusCheck {
  private static final int TESTS_FAILED = 1;
  private static final int BAD_ARGUMENTS = 4;
  private static final int NO_TESTS = 5;

  private ExitStatusCheck() {}

  /** Returns what is wrong with the last step of a session that has offered its tests. */
  static Optional<Failure> fault(
      SuiteSettings settings, SteppedCall call, SteppedCall.StepResult step) {
    SuiteEnding ending = step.ending();
    boolean explained =
        ending != null
            && (ending.status() == 0
                || ending.status() == NO_TESTS
                || (ending.status() == TESTS_FAILED && ending.anyFailed()));
    return step.failure().isEmpty() && explained
        ? Optional.empty()
        : Optional.of(unexpectedEnding(settings, call, step, "after its tests"));
  }

  /** Returns the failure for a session that has ended where it should not have. */
  static Failure unexpectedEnding(
      SuiteSettings settings, SteppedCall call, SteppedCall.StepResult step, String when) {
    if (step.failure().isPresent()) {
      return step.failure().get();
    }
    SuiteEnding ending = step.ending();
    if (ending == null) {
      return Failure.of(
          FailureKind.OTHER,
          "`" + settings.name() + "` stopped " + when + ", with no exit status.");
    }
    String printed = (step.output() + "\n" + notesOf(ending)).strip();
    String output = printed.isEmpty() ? "" : "\n" + printed.indent(2).stripTrailing();
    Failure cause = ending.cause() != null ? call.failureOf(ending.cause()) : null;
    if (ending.status() == BAD_ARGUMENTS) {
      String reason = cause == null ? "." + output : ": " + cause.message();
      return settings
          .scope()
          .setupFailure("`" + settings.name() + "` did not start" + reason, cause);
    }
    return Failure.of(
        FailureKind.OTHER,
        "`"
            + settings.name()
            + "` ended with status "
            + ending.status()
            + " "
            + when
            + (cause != null
                ? ": " + cause.headline()
                : ending.stopReason() != null ? ": " + ending.stopReason() : ".")
            + output,
        cause);
  }

  /**
   * Returns the session's closing notes without colours. A plugin that fails a session, as for
   * {@code --cov-fail-under}, says why in those notes.
   */
  private static String notesOf(SuiteEnding ending) {
    List<String> notes = ending.summary() == null ? List.of() : ending.summary().notes();
    return String.join("\n", notes).replaceAll("\033\\[[0-9;]*m", "");
  }

  static Failure noTests(SuiteSettings settings) {
    return settings
        .scope()
        .setupFailure(
            "`"
                + settings.name()
                + (settings.selection().id().isEmpty()
                    ? "` found no test, so nothing would run. Check its paths and filters."
                    : "` has no test "
                        + settings.selection().id()
                        + ". Correct "
                        + TestSelection.KEY
                        + ", and select only the suite that has it."),
            null);
  }
}
