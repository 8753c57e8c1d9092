package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.exchange.Overrun;
import io.github.junitpyodide.internal.interpreter.failure.Crashes;
import io.github.junitpyodide.internal.interpreter.failure.FailureContext;
import io.github.junitpyodide.internal.interpreter.failure.PythonErrors;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError.ErrorKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Paused;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.UncaughtError;
import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** Decides whether a call has failed, and with what. Only a reply with no error is a success. */
final class ReplyTranslator {
  private final RunningGuest guest;
  private final Scope scope;
  private final OutputRouter output;
  private final ExchangeResult result;
  private final Reply reply;

  private ReplyTranslator(
      RunningGuest guest, Scope scope, OutputRouter output, ExchangeResult result) {
    this.guest = guest;
    this.scope = scope;
    this.output = output;
    this.result = result;
    this.reply = result.reply();
  }

  /** As {@link #ofSuite}, for a call that must not pause. With no failure, the reply is "done". */
  static Optional<Throwable> ofCall(
      RunningGuest guest, Scope scope, OutputRouter output, ExchangeResult result) {
    if (result.reply() instanceof Paused) {
      guest.connection().kill();
      return Optional.of(new ProtocolViolationException("it paused outside a suite"));
    }
    return ofSuite(guest, scope, output, result);
  }

  /** Ends the output of a call or of a suite's step, and returns its failure. */
  static Optional<Throwable> ofSuite(
      RunningGuest guest, Scope scope, OutputRouter output, ExchangeResult result) {
    return new ReplyTranslator(guest, scope, output, result).decide();
  }

  private Optional<Throwable> decide() {
    GuestError error = reply.errors().isEmpty() ? null : reply.errors().get(0);
    if (error != null && !error.kind().isRefusal()) {
      boolean syntax = error.syntax() != null && error.frames().isEmpty();
      output.event(
          syntax ? OutputPart.Kind.SYNTAX_ERROR : OutputPart.Kind.TRACEBACK,
          errors().traceback(error));
    }
    Optional<Throwable> handler = output.endCall();
    List<Throwable> failures = new ArrayList<>();
    Throwable main = mainFailure(error);
    if (main != null) {
      failures.add(main);
    }
    if (handler.isPresent()) {
      if (failures.isEmpty() || failures.get(0) instanceof TestAbortedException) {
        failures.add(
            0, new IllegalStateException("A stream's handler or listener threw " + handler.get()));
      }
      addCause(failures.get(0), handler.get());
    }
    for (int index = 1; index < reply.errors().size(); index++) {
      failures.add(errors().toJava(reply.errors().get(index), List.of()));
    }
    if (reply instanceof Done done) {
      for (GuestError unseen : done.unseen()) {
        failures.add(errors().unseenToJava(unseen));
      }
    }
    for (UncaughtError uncaught : result.uncaught()) {
      if (scope.path().contains(uncaught.scope())) {
        failures.add(errors().uncaught(uncaught.error()));
      } else {
        Progress.say("JavaScript that an earlier test left behind threw " + uncaught.error());
      }
    }
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    // A skip must not hide a failure.
    Optional<Throwable> first =
        failures.stream().min(Comparator.comparing(TestAbortedException.class::isInstance));
    first.ifPresent(
        shown -> failures.stream().filter(other -> other != shown).forEach(shown::addSuppressed));
    return first;
  }

  private @Nullable Throwable mainFailure(@Nullable GuestError error) {
    Overrun overrun = result.overrun();
    if (reply instanceof Crashed crash && (overrun == null || !overrun.killed())) {
      return Crashes.crash(crash, failureContext());
    }
    GuestError raisedLimit = error != null && error.kind() == ErrorKind.LIMIT ? error : null;
    if (overrun != null && (overrun.killed() || raisedLimit != null || !overrun.expected())) {
      Throwable failure =
          Crashes.limit(
              overrun.limit(),
              raisedLimit != null ? raisedLimit.frames() : overrun.where(),
              overrun.killed() ? Durations.format(guest.options().grace()) : null,
              failureContext());
      if (error != null && raisedLimit == null) {
        failure.addSuppressed(errors().toJava(error, List.of()));
      }
      return failure;
    }
    if (error == null) {
      return null;
    }
    return switch (error.kind()) {
      case SETUP -> scope.setupError(error.message(), null);
      case VALUE ->
          new IllegalArgumentException("The value cannot cross exactly: " + error.message() + ".");
      case BINDING -> new IllegalArgumentException(error.message());
      case ERROR, ASSERTION, SKIP, LIMIT -> errors().toJava(error, List.of());
    };
  }

  private static void addCause(Throwable failure, Throwable cause) {
    Throwable last = failure;
    while (last.getCause() != null) {
      last = last.getCause();
    }
    last.initCause(cause);
  }

  private PythonErrors errors() {
    return new PythonErrors(failureContext());
  }

  private FailureContext failureContext() {
    return guest.failureContext(output, reply instanceof Done done ? done.trace() : List.of());
  }
}
