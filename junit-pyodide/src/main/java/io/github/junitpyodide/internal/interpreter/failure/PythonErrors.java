package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.AssertExplanation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ComparedValues;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ErrorKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.SyntaxLocation;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Python's exceptions as Java's. */
public final class PythonErrors {
  private final FailureContext context;

  /** For the failures of one call. */
  public PythonErrors(FailureContext context) {
    this.context = context;
  }

  /** The exception that a test gets. {@code notes} say more about when it happened. */
  public Throwable toJava(GuestError error, List<String> notes) {
    return convert(error, notes, true);
  }

  /** The exception for an error of background work. A skip there is an error too. */
  public Throwable unseenToJava(GuestError error) {
    List<String> note = List.of("raised in the background, and nothing retrieved it");
    return error.kind() == ErrorKind.ASSERTION
        ? toJava(error, note)
        : finish(exception(error, note, true), error, true);
  }

  private Throwable convert(GuestError error, List<String> notes, boolean outermost) {
    ErrorKind kind = error.kind();
    Throwable failure;
    if (kind == ErrorKind.ASSERTION) {
      failure = assertion(error, notes, outermost);
    } else if (kind == ErrorKind.SKIP && outermost) {
      failure = new TestAbortedException(error.message());
    } else {
      failure = exception(error, notes, outermost);
    }
    return finish(failure, error, outermost);
  }

  private Throwable finish(Throwable failure, GuestError error, boolean outermost) {
    if (error.cause() != null) {
      failure.initCause(convert(error.cause(), List.of(), false));
    }
    error.group().forEach(member -> failure.addSuppressed(convert(member, List.of(), false)));
    return StackTraces.set(failure, frames(error), outermost);
  }

  private Throwable assertion(GuestError error, List<String> notes, boolean outermost) {
    AssertExplanation explanation = error.explanation();
    List<String> heads =
        Stream.of(error.message(), explanation == null ? "" : explanation.headline())
            .filter(head -> !head.isEmpty())
            .toList();
    FailureMessage text =
        new FailureMessage(heads.isEmpty() ? error.types().get(0) : String.join("\n  ", heads));
    String message = complete(text, error, notes, outermost);
    ComparedValues compared = explanation == null ? null : explanation.compared();
    return compared != null
        ? new AssertionFailedError(message, compared.expected(), compared.actual())
        : new AssertionFailedError(message);
  }

  private Throwable exception(GuestError error, List<String> notes, boolean outermost) {
    String message = complete(new FailureMessage(headline(error)), error, notes, outermost);
    return new PythonException(message, error.types(), error.message(), traceback(error));
  }

  private String complete(
      FailureMessage text, GuestError error, List<String> notes, boolean outermost) {
    text.lines(error.notes()).place(frames(error));
    text.lines(caret(error.syntax()));
    if (error.explanation() != null) {
      text.lines(error.explanation().details());
    }
    if (outermost) {
      text.lines(notes).lines(Hints.forError(error, context)).addContext(context);
    }
    return text.toString();
  }

  private static String headline(GuestError error) {
    String type = error.types().get(0);
    return error.message().isEmpty() ? type : type + ": " + error.message();
  }

  private List<PythonFrame> frames(GuestError error) {
    List<CodeLocation> frames = new ArrayList<>(error.frames());
    if (error.syntax() != null) {
      frames.add(0, error.syntax().location());
    }
    return PythonFrame.of(frames, context);
  }

  private List<String> caret(@Nullable SyntaxLocation syntax) {
    if (syntax == null) {
      return List.of();
    }
    CodeLocation location = syntax.location();
    PythonSource source = context.sources().apply(location.file());
    String line = source != null ? source.line(location.line()) : location.text();
    int column = syntax.column() - 1 - (line.length() - line.stripLeading().length());
    return line.isBlank() || column < 0 || column > 400
        ? List.of()
        : List.of("  " + FailureMessage.cut(line.strip(), 400), "  " + " ".repeat(column) + "^");
  }

  /** An error as pytest has rendered it, with this library's remedies; none if it has not. */
  public Optional<Rendering> rendering(GuestError error) {
    return Optional.ofNullable(error.rendering())
        .map(rendering -> rendering.followedBy(Hints.forError(error, context)));
  }

  /** The error as Python prints it. */
  public String traceback(GuestError error) {
    StringBuilder text = new StringBuilder();
    if (error.cause() != null) {
      text.append(traceback(error.cause()))
          .append(
              error.explicitCause()
                  ? "\nThe above exception was the direct cause of the following exception:\n\n"
                  : "\nDuring handling of the above exception, another exception occurred:\n\n");
    }
    text.append(PythonFrame.traceback(frames(error)));
    caret(error.syntax()).stream()
        .skip(1)
        .forEach(caret -> text.append("  ").append(caret).append('\n'));
    text.append(headline(error)).append('\n');
    error.notes().forEach(note -> text.append(note).append('\n'));
    error
        .group()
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
            .addContext(context);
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
