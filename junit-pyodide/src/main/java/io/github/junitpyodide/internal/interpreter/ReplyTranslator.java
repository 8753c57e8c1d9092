package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.internal.interpreter.failure.Crashes;
import io.github.junitpyodide.internal.interpreter.failure.FailureContext;
import io.github.junitpyodide.internal.interpreter.failure.PythonErrors;
import io.github.junitpyodide.internal.interpreter.stream.Terminal;
import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.opentest4j.TestAbortedException;

/** Decides whether a call has failed, and with what. Only a reply with no error is a success. */
final class ReplyTranslator {
  private final Instance instance;
  private final Scope scope;
  private final Terminal terminal;
  private final Exchange.Outcome outcome;
  private final Fields reply;

  private ReplyTranslator(
      Instance instance, Scope scope, Terminal terminal, Exchange.Outcome outcome) {
    this.instance = instance;
    this.scope = scope;
    this.terminal = terminal;
    this.outcome = outcome;
    this.reply = outcome.last().fields();
  }

  /** Ends the call on its terminal, and returns its failure. */
  static Optional<Throwable> on(
      Instance instance, Scope scope, Terminal terminal, Exchange.Outcome outcome) {
    return new ReplyTranslator(instance, scope, terminal, outcome).decide();
  }

  private Optional<Throwable> decide() {
    Fields error = reply.object("error");
    if (error.has("types") && !isRefusal(error)) {
      boolean syntax = error.has("syntax") && error.objects("frames").isEmpty();
      terminal.event(
          syntax ? OutputPart.Kind.SYNTAX_ERROR : OutputPart.Kind.TRACEBACK,
          errors().traceback(error));
    }
    Optional<Throwable> handler = terminal.endCall();
    List<Throwable> failures = new ArrayList<>();
    own(error).ifPresent(failures::add);
    if (handler.isPresent()) {
      if (failures.isEmpty() || failures.get(0) instanceof TestAbortedException) {
        failures.add(
            0, new IllegalStateException("A stream's handler or listener threw " + handler.get()));
      }
      addCause(failures.get(0), handler.get());
    }
    reply.objects("others").forEach(other -> failures.add(errors().toJava(other, List.of())));
    reply.objects("unseen").forEach(unseen -> failures.add(errors().unseenToJava(unseen)));
    for (Fields uncaught : outcome.uncaught()) {
      if (scope.path().contains(uncaught.number("owner"))) {
        failures.add(errors().uncaught(uncaught.text("error")));
      } else {
        Progress.say("JavaScript that an earlier test left behind threw " + uncaught.text("error"));
      }
    }
    // A skip must not hide a failure.
    Optional<Throwable> first =
        failures.stream().min(Comparator.comparing(TestAbortedException.class::isInstance));
    first.ifPresent(
        main -> failures.stream().filter(other -> other != main).forEach(main::addSuppressed));
    return first;
  }

  private Optional<Throwable> own(Fields error) {
    Watchdog.Overrun overrun = outcome.overrun();
    if (outcome.crashed() && (overrun == null || !overrun.killed())) {
      return Optional.of(Crashes.crash(reply, circumstances()));
    }
    boolean raisedLimit = error.text("kind").equals("limit");
    if (overrun != null && (overrun.killed() || raisedLimit || !overrun.expected())) {
      List<Fields> where = raisedLimit ? error.objects("frames") : overrun.where();
      Throwable failure =
          Crashes.limit(
              overrun.limit(),
              where,
              overrun.killed() ? Durations.format(instance.options().grace()) : null,
              circumstances());
      if (error.has("types") && !raisedLimit) {
        failure.addSuppressed(errors().toJava(error, List.of()));
      }
      return Optional.of(failure);
    }
    if (isRefusal(error)) {
      String message = error.text("message");
      return Optional.of(
          switch (error.text("kind")) {
            case "setup" -> scope.setupError(message, null);
            case "value" ->
                new IllegalArgumentException("The value cannot cross exactly: " + message + ".");
            default -> new IllegalArgumentException(message);
          });
    }
    return error.has("types") ? Optional.of(errors().toJava(error, List.of())) : Optional.empty();
  }

  private static boolean isRefusal(Fields error) {
    return Set.of("setup", "value", "binding").contains(error.text("kind"));
  }

  private static void addCause(Throwable failure, Throwable cause) {
    Throwable last = failure;
    while (last.getCause() != null) {
      last = last.getCause();
    }
    last.initCause(cause);
  }

  private PythonErrors errors() {
    return new PythonErrors(circumstances());
  }

  private FailureContext circumstances() {
    return instance.circumstances(terminal, reply.objects("trace"));
  }
}
