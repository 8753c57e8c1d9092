package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import java.util.Arrays;
import java.util.Objects;

/** A failure as the terminal and the XML show it, with no frame of Java. */
final class FailureText {
  private FailureText() {}

  static String headline(Throwable failure) {
    return message(failure).lines().findFirst().orElse("");
  }

  /** The message with Python's frames, and the same for related failures. */
  static String explanation(Throwable failure) {
    StringBuilder text = new StringBuilder(message(failure));
    Arrays.stream(failure.getStackTrace())
        .filter(frame -> String.valueOf(frame.getFileName()).endsWith(".py"))
        .forEach(frame -> text.append("\n    at ").append(frame));
    if (failure.getCause() != null && !(failure instanceof PyodideSetupException)) {
      text.append("\nCaused by: ").append(explanation(failure.getCause()));
    }
    for (Throwable other : failure.getSuppressed()) {
      text.append("\nAlso: ").append(explanation(other));
    }
    return text.toString();
  }

  private static String message(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
