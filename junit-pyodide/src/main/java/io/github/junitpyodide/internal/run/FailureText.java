package io.github.junitpyodide.internal.run;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.List;

/**
 * A result's failure or skip as the command line shows it: in Python's form, with nothing of Java.
 */
public final class FailureText {
  private FailureText() {}

  /** Returns the first line of the failure's message, or an empty string for a pass. */
  public static String headline(TestResult result) {
    return result.failure().map(Failure::headline).orElse("");
  }

  /**
   * Returns pytest's text for the failure. If there is none, returns the traceback and the message.
   */
  public static String explanation(TestResult result) {
    if (result.outcome().isRed() && !result.renderings().isEmpty()) {
      return result.renderings().stream()
          .map(Rendering::plainText)
          .collect(joining("\n"))
          .stripTrailing();
    }
    return result.failure().map(FailureText::explanation).orElse("");
  }

  private static String explanation(Failure failure) {
    StringBuilder text = new StringBuilder();
    Failure cause = failure.cause();
    if (cause != null && failure.kind() == FailureKind.SETUP) {
      // The message of a set-up error repeats the message of its cause.
      text.append(cause.traceback());
    } else if (cause != null) {
      text.append(explanation(cause)).append("\n\nThat led to:\n\n");
    }
    text.append(failure.traceback()).append(failure.message());
    for (List<Failure> further : List.of(failure.members(), failure.others())) {
      further.forEach(other -> text.append("\n\nAlso:\n\n").append(explanation(other)));
    }
    return text.toString();
  }
}
