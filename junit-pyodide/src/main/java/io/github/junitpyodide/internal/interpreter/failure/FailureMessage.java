package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.TraceStep;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Builds the message of a failure. The message holds everything, because Surefire shows nothing
 * else.
 */
final class FailureMessage {
  private final StringBuilder text;

  FailureMessage(String headline) {
    text = new StringBuilder(headline);
  }

  FailureMessage line(String line) {
    text.append("\n  ").append(line.replace("\n", "\n  "));
    return this;
  }

  FailureMessage lines(List<String> lines) {
    lines.forEach(this::line);
    return this;
  }

  FailureMessage section(String title, String body) {
    return body.isEmpty()
        ? this
        : line(
            title
                + ":\n  "
                + (body.endsWith("\n") ? body.substring(0, body.length() - 1) : body)
                    .replace("\n", "\n  "));
  }

  /**
   * Adds the line that failed. If that line is in other code, adds the user's line that led there.
   */
  FailureMessage place(List<PythonFrame> frames) {
    if (!frames.isEmpty()) {
      line(frames.get(0).summary());
      PythonFrame start =
          frames.stream()
              .filter(PythonFrame::fromJava)
              .findFirst()
              .orElse(frames.get(frames.size() - 1));
      if (!start.equals(frames.get(0))) {
        line("from " + start.summary());
      }
    }
    return this;
  }

  FailureMessage addContext(FailureContext context) {
    return line("on " + context.runtime())
        .lines(context.screenshot().get())
        .section(
            "last lines run",
            context.trace().stream()
                .map(step -> step(step, context))
                .collect(Collectors.joining("\n")))
        .section("stdout", context.stdout())
        .section("stderr", context.stderr());
  }

  private static String step(TraceStep step, FailureContext context) {
    String changes =
        step.changes().entrySet().stream()
            .map(change -> change.getKey() + " = " + change.getValue())
            .collect(Collectors.joining(", "));
    return PythonFrame.of(step.location(), context).summary()
        + (changes.isEmpty() ? "" : "    # " + changes);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
