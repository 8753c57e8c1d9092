package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.internal.interpreter.stream.Terminal;
import io.github.junitpyodide.internal.support.Fields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Waits for the guest's reply to a request, and serves the guest meanwhile. */
final class Exchange {

  /**
   * How the wait ended.
   *
   * @param last of the type "done", "pause" or "crash"
   * @param uncaught the errors that JavaScript did not catch
   */
  record Outcome(Message last, Watchdog.@Nullable Overrun overrun, List<Fields> uncaught) {
    boolean crashed() {
      return last.type().equals("crash");
    }
  }

  private final Connection connection;
  private final Terminal terminal;
  private final Watchdog watchdog;
  private final BlockingCalls blocking;
  private final List<Fields> uncaught = new ArrayList<>();

  Exchange(Connection connection, Terminal terminal, Watchdog watchdog) {
    this.connection = connection;
    this.terminal = terminal;
    this.watchdog = watchdog;
    this.blocking = new BlockingCalls(connection, terminal);
  }

  /** An interrupt of this thread is passed on to Python, and is set again on return. */
  Outcome await() {
    boolean interrupted = false;
    try {
      Connection.Event event = null;
      while (true) {
        try {
          // What has arrived comes first: it may say that the guest has stopped computing.
          event = connection.poll(0);
          long now = event == null ? System.nanoTime() : event.nanos();
          long nanos = tick(now);
          event = event != null ? event : connection.poll(nanos);
        } catch (InterruptedException e) {
          interrupted = true;
          watchdog.fire("its thread was interrupted, as @Timeout does");
          continue;
        }
        if (event != null && !serve(event.message(), event.nanos())) {
          return new Outcome(event.message(), watchdog.finish(event.nanos()), uncaught);
        }
      }
    } finally {
      blocking.abandon();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private long tick(long now) {
    long nanos = Math.min(watchdog.tick(now), terminal.tick(now));
    if (blocking.isPending()) {
      nanos = Math.min(nanos, blocking.tick(now, watchdog.isPending()));
      watchdog.setWaiting(blocking.isPending(), System.nanoTime());
    }
    return nanos;
  }

  /** Returns false for a message that ends the wait. */
  private boolean serve(Message message, long arrival) {
    Fields fields = message.fields();
    switch (message.type()) {
      case "output" -> terminal.output((int) fields.number("fd"), message.blobs().get(0), false);
      case "prompt" -> terminal.expectPrompt();
      case "input" -> terminal.event(OutputPart.Kind.INPUT, fields.text("text"));
      case "busy", "idle" -> watchdog.setBusy(message.type().equals("busy"), arrival);
      case "explaining" -> watchdog.beginExplaining(arrival);
      case "read", "write", "sleep" -> {
        watchdog.setWaiting(true, arrival);
        blocking.begin(message);
      }
      case "sync" -> {
        watchdog.setWaiting(true, arrival);
        reply(Map.of(), List.of());
        watchdog.setWaiting(false, System.nanoTime());
      }
      case "interrupted" ->
          reply(Collections.singletonMap("limit", watchdog.deliver(fields)), List.of());
      case "bytecode" -> {
        Map<String, byte[]> codes = connection.bytecode().answer(fields.text("key"));
        reply(Map.of("keys", codes.keySet()), List.copyOf(codes.values()));
      }
      case "compiled" -> connection.bytecode().keep(fields.text("key"), message.blobs().get(0));
      case "uncaught" -> uncaught.add(fields);
      case "wake" -> {}
      default -> {
        return false;
      }
    }
    return true;
  }

  private void reply(Map<String, ?> fields, List<byte[]> blobs) {
    connection.guest().reply(Message.frame(fields, blobs));
  }
}
