package io.github.junitpyodide.internal.run;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.StackTraces;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.Objects;

/**
 * A result's failure or skip as the command line shows it: in Python's form, with nothing of Java.
 */
public final class FailureText {
  private FailureText() {}

  /** The first line of the reason; empty for a pass. */
  public static String headline(TestResult result) {
    return result.failure().flatMap(failure -> message(failure).lines().findFirst()).orElse("");
  }

  /** As pytest has rendered it or, if it has not, the traceback and the message. */
  public static String explanation(TestResult result) {
    if (result.status().isRed() && !result.renderings().isEmpty()) {
      return result.renderings().stream()
          .map(Rendering::plainText)
          .collect(joining("\n"))
          .stripTrailing();
    }
    return result.failure().map(FailureText::explanation).orElse("");
  }

  private static String explanation(Throwable failure) {
    StringBuilder text = new StringBuilder();
    Throwable cause = failure.getCause();
    if (cause != null && failure instanceof PyodideSetupException) {
      // Its message repeats that of its cause.
      text.append(StackTraces.traceback(cause));
    } else if (cause != null) {
      text.append(explanation(cause)).append("\n\nThat led to:\n\n");
    }
    text.append(StackTraces.traceback(failure)).append(message(failure));
    for (Throwable other : failure.getSuppressed()) {
      text.append("\n\nAlso:\n\n").append(explanation(other));
    }
    return text.toString();
  }

  private static String message(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
