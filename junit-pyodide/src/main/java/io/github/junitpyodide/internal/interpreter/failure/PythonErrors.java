package io.github.junitpyodide.internal.interpreter.failure;

import io.github.junitpyodide.internal.interpreter.protocol.CodeLocation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.AssertExplanation;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ComparedValues;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ErrorKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.SyntaxLocation;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.support.Excerpts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the errors that a guest reports into failures. */
public final class PythonErrors {
  private final FailureContext context;

  /** Creates a translator for the errors of one call. */
  public PythonErrors(FailureContext context) {
    this.context = context;
  }

  /** Returns the failure for an error that a call has raised. */
  public Failure failure(GuestError error) {
    return convert(error, kindOf(error, true), List.of(), true);
  }

  /** Returns the failure for an error of background work, where a skip counts as an error. */
  public Failure backgroundFailure(GuestError error) {
    List<String> note = List.of("raised in the background, and nothing retrieved it");
    return convert(error, kindOf(error, false), note, true);
  }

  private Failure nested(GuestError error) {
    return convert(error, kindOf(error, false), List.of(), false);
  }

  private static FailureKind kindOf(GuestError error, boolean maySkip) {
    if (error.kind() == ErrorKind.ASSERTION) {
      return FailureKind.ASSERTION;
    }
    return error.kind() == ErrorKind.SKIP && maySkip ? FailureKind.SKIP : FailureKind.EXCEPTION;
  }

  private Failure convert(
      GuestError error, FailureKind kind, List<String> notes, boolean outermost) {
    List<PythonFrame> frames = frames(error);
    AssertExplanation explanation = error.explanation();
    String message = error.message();
    if (kind != FailureKind.SKIP) {
      FailureMessage text =
          new FailureMessage(
              kind == FailureKind.ASSERTION ? assertionHeadline(error) : headline(error));
      text.lines(error.notes()).place(frames).lines(caret(error.syntax()));
      if (explanation != null) {
        text.lines(explanation.details());
      }
      if (outermost) {
        text.lines(notes).lines(Hints.forError(error, context)).addContext(context);
      }
      message = text.toString();
    }
    ComparedValues compared = explanation == null ? null : explanation.compared();
    return new Failure(
        kind,
        message,
        frames,
        error.cause() == null ? null : nested(error.cause()),
        error.group().stream().map(this::nested).toList(),
        List.of(),
        new Failure.RaisedException(error.types(), error.message(), traceback(error), compared),
        null,
        null);
  }

  private static String assertionHeadline(GuestError error) {
    AssertExplanation explanation = error.explanation();
    List<String> heads =
        Stream.of(error.message(), explanation == null ? "" : explanation.headline())
            .filter(head -> !head.isEmpty())
            .toList();
    return heads.isEmpty() ? error.types().get(0) : String.join("\n  ", heads);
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
        : List.of("  " + Excerpts.cut(line.strip(), 400), "  " + " ".repeat(column) + "^");
  }

  /**
   * Returns pytest's text for an error, with this library's remedies, if pytest has rendered one.
   */
  public Optional<Rendering> rendering(GuestError error) {
    return Optional.ofNullable(error.rendering())
        .map(rendering -> rendering.followedBy(Hints.forError(error, context)));
  }

  /** Returns the error as Python prints it. */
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

  /** Returns the failure for an error that JavaScript threw and nothing caught. */
  public Failure uncaught(String error) {
    FailureMessage text =
        new FailureMessage("JsException: " + error)
            .line("thrown in a JavaScript callback, and nothing caught it")
            .addContext(context);
    List<String> types = List.of("pyodide.ffi.JsException", "Exception", "BaseException");
    return new Failure(
        FailureKind.EXCEPTION,
        text.toString(),
        List.of(),
        null,
        List.of(),
        List.of(),
        new Failure.RaisedException(types, error, error, null),
        null,
        null);
  }
}
