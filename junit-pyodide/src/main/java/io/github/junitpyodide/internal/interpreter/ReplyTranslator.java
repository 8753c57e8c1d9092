package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.exchange.Overrun;
import io.github.junitpyodide.internal.interpreter.failure.Crashes;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureContext;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  /**
   * Does the same as {@link #ofSuite} for a call that must not pause. If there is no failure, the
   * reply is a {@link Done}.
   */
  static Optional<Failure> ofCall(
      RunningGuest guest, Scope scope, OutputRouter output, ExchangeResult result) {
    if (result.reply() instanceof Paused) {
      guest.connection().kill();
      return Optional.of(
          Failure.caught(new ProtocolViolationException("it paused outside a suite")));
    }
    return ofSuite(guest, scope, output, result);
  }

  /** Ends the output of a call or of a suite's step, and returns its failure. */
  static Optional<Failure> ofSuite(
      RunningGuest guest, Scope scope, OutputRouter output, ExchangeResult result) {
    return new ReplyTranslator(guest, scope, output, result).decide();
  }

  private Optional<Failure> decide() {
    GuestError error = reply.errors().isEmpty() ? null : reply.errors().get(0);
    if (error != null && !error.kind().isRefusal()) {
      boolean syntax = error.syntax() != null && error.frames().isEmpty();
      output.event(
          syntax ? OutputPart.Kind.SYNTAX_ERROR : OutputPart.Kind.TRACEBACK,
          errors().traceback(error));
    }
    Optional<Throwable> handler = output.endCall();
    List<Failure> failures = new ArrayList<>();
    Failure main = mainFailure(error);
    if (main != null) {
      failures.add(main);
    }
    if (handler.isPresent()) {
      if (failures.isEmpty() || failures.get(0).isSkip()) {
        failures.add(
            0,
            Failure.of(FailureKind.OTHER, "A stream's handler or listener threw " + handler.get()));
      }
      failures.set(0, failures.get(0).withRootCause(Failure.caught(handler.get())));
    }
    for (int index = 1; index < reply.errors().size(); index++) {
      failures.add(errors().failure(reply.errors().get(index)));
    }
    if (reply instanceof Done done) {
      for (GuestError unseen : done.unseen()) {
        failures.add(errors().backgroundFailure(unseen));
      }
    }
    for (UncaughtError uncaught : result.uncaught()) {
      if (scope.path().contains(uncaught.scope())) {
        failures.add(errors().uncaught(uncaught.error()));
      } else {
        scope
            .interpreter()
            .progress()
            .say("JavaScript that an earlier test left behind threw " + uncaught.error());
      }
    }
    // A skip must not hide a failure, so the first failure that is no skip comes first.
    for (int index = 0; index < failures.size(); index++) {
      if (!failures.get(index).isSkip()) {
        failures.add(0, failures.remove(index));
        break;
      }
    }
    return failures.isEmpty() ? Optional.empty() : Failure.join(failures);
  }

  private @Nullable Failure mainFailure(@Nullable GuestError error) {
    Overrun overrun = result.overrun();
    if (reply instanceof Crashed crash && (overrun == null || !overrun.killed())) {
      return Crashes.crash(crash, failureContext());
    }
    GuestError raisedLimit = error != null && error.kind() == ErrorKind.LIMIT ? error : null;
    if (overrun != null && (overrun.killed() || raisedLimit != null || !overrun.expected())) {
      Failure failure =
          Crashes.limit(
              overrun.limit(),
              raisedLimit != null ? raisedLimit.frames() : overrun.where(),
              overrun.killed() ? Durations.format(guest.options().grace()) : null,
              failureContext());
      return error != null && raisedLimit == null
          ? failure.followedBy(List.of(errors().failure(error)))
          : failure;
    }
    if (error == null) {
      return null;
    }
    return switch (error.kind()) {
      case SETUP -> scope.setupFailure(error.message(), null);
      case VALUE ->
          Failure.of(
              FailureKind.REFUSAL, "The value cannot cross exactly: " + error.message() + ".");
      case BINDING -> Failure.of(FailureKind.REFUSAL, error.message());
      case ERROR, ASSERTION, SKIP, LIMIT -> errors().failure(error);
    };
  }

  private PythonErrors errors() {
    return new PythonErrors(failureContext());
  }

  private FailureContext failureContext() {
    return guest.failureContext(output, reply instanceof Done done ? done.trace() : List.of());
  }
}
