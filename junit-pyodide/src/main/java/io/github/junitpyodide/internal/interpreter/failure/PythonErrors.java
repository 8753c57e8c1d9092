package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.support.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Python's exceptions as Java's. The fields are those of {@code _errors.describe}. */
public final class PythonErrors {
  private final FailureContext circumstances;

  /** For failures under these circumstances. */
  public PythonErrors(FailureContext circumstances) {
    this.circumstances = circumstances;
  }

  /** The exception that a test gets. {@code notes} say more about when it happened. */
  public Throwable toJava(Fields error, List<String> notes) {
    return convert(error, notes, true);
  }

  /** An error of background work, for which a skip is no skip. */
  public Throwable unseenToJava(Fields error) {
    List<String> note = List.of("raised in the background, and nothing retrieved it");
    return error.text("kind").equals("assertion")
        ? toJava(error, note)
        : finish(exception(error, note, true), error, true);
  }

  private Throwable convert(Fields error, List<String> notes, boolean outermost) {
    String kind = error.text("kind");
    Throwable failure;
    if (kind.equals("assertion")) {
      failure = assertion(error, notes, outermost);
    } else if (kind.equals("skip") && outermost) {
      failure = new TestAbortedException(error.text("message"));
    } else {
      failure = exception(error, notes, outermost);
    }
    return finish(failure, error, outermost);
  }

  private Throwable finish(Throwable failure, Fields error, boolean outermost) {
    if (error.has("cause")) {
      failure.initCause(convert(error.object("cause"), List.of(), false));
    }
    error
        .objects("group")
        .forEach(member -> failure.addSuppressed(convert(member, List.of(), false)));
    return StackTraces.set(failure, frames(error), outermost);
  }

  private Throwable assertion(Fields error, List<String> notes, boolean outermost) {
    Fields explanation = error.object("explanation");
    List<String> heads =
        Stream.of(error.text("message"), explanation.text("headline"))
            .filter(head -> !head.isEmpty())
            .toList();
    FailureMessage text =
        new FailureMessage(
            heads.isEmpty() ? error.texts("types").get(0) : String.join("\n  ", heads));
    String message = complete(text, error, notes, outermost);
    return explanation.has("actual")
        ? new AssertionFailedError(
            message, explanation.text("expected"), explanation.text("actual"))
        : new AssertionFailedError(message);
  }

  private Throwable exception(Fields error, List<String> notes, boolean outermost) {
    String message = complete(new FailureMessage(headline(error)), error, notes, outermost);
    return new PythonException(
        message, error.texts("types"), error.text("message"), traceback(error));
  }

  private String complete(
      FailureMessage text, Fields error, List<String> notes, boolean outermost) {
    text.lines(error.texts("notes")).place(frames(error));
    if (error.has("syntax")) {
      text.lines(caret(error.object("syntax")));
    }
    text.lines(error.object("explanation").texts("details"));
    if (outermost) {
      text.lines(notes).lines(Hints.forError(error, circumstances)).circumstances(circumstances);
    }
    return text.toString();
  }

  private static String headline(Fields error) {
    String type = error.texts("types").get(0);
    return error.text("message").isEmpty() ? type : type + ": " + error.text("message");
  }

  private List<PythonFrame> frames(Fields error) {
    List<Fields> frames = new ArrayList<>(error.objects("frames"));
    if (error.has("syntax")) {
      frames.add(0, error.object("syntax"));
    }
    return PythonFrame.of(frames, circumstances);
  }

  private List<String> caret(Fields syntax) {
    PythonSource source = circumstances.sources().apply(syntax.text("file"));
    String line = source != null ? source.line((int) syntax.number("line")) : syntax.text("text");
    int column = (int) syntax.number("column") - 1 - (line.length() - line.stripLeading().length());
    return line.isBlank() || column < 0 || column > 400
        ? List.of()
        : List.of("  " + FailureMessage.cut(line.strip(), 400), "  " + " ".repeat(column) + "^");
  }

  /** The error as Python prints it. */
  public String traceback(Fields error) {
    StringBuilder text = new StringBuilder();
    if (error.has("cause")) {
      text.append(traceback(error.object("cause")))
          .append(
              error.is("explicitCause")
                  ? "\nThe above exception was the direct cause of the following exception:\n\n"
                  : "\nDuring handling of the above exception, another exception occurred:\n\n");
    }
    List<PythonFrame> frames = frames(error);
    if (!frames.isEmpty()) {
      text.append("Traceback (most recent call last):\n");
    }
    for (int index = frames.size() - 1; index >= 0; index--) {
      text.append(frames.get(index).inTraceback());
    }
    caret(error.object("syntax")).stream()
        .skip(1)
        .forEach(caret -> text.append("  ").append(caret).append('\n'));
    text.append(headline(error)).append('\n');
    error.texts("notes").forEach(note -> text.append(note).append('\n'));
    error
        .objects("group")
        .forEach(
            member ->
                traceback(member)
                    .lines()
                    .forEach(line -> text.append("  | ").append(line).append('\n')));
    return text.toString();
  }

  /** An error that JavaScript threw and nothing caught. */
  public Throwable uncaught(String error) {
    FailureMessage text =
        new FailureMessage("JsException: " + error)
            .line("thrown in a JavaScript callback, and nothing caught it")
            .circumstances(circumstances);
    return StackTraces.set(
        new PythonException(
            text.toString(),
            List.of("pyodide.ffi.JsException", "Exception", "BaseException"),
            error,
            error),
        List.of(),
        true);
  }
}
