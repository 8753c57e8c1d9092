package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.exchange.Exchange;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.exchange.Watchdog;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.Request;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.FileRefusal;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.support.Durations;
import java.time.Duration;
import java.util.List;

/** Requests that prepare a guest for tests. They have a deadline of their own. */
public final class SetupRequests {
  /** A cold boot on GraalWasm takes minutes. */
  private static final Duration DEADLINE = Duration.ofMinutes(15);

  private SetupRequests() {}

  /**
   * Sends a request and waits for its end. If it fails, the guest is killed.
   *
   * @param failure how the message of a failure starts
   */
  public static Done ask(
      Connection connection, Request request, List<byte[]> blobs, String failure) {
    connection.send(request, RequestContext.SETUP, blobs);
    return await(connection, failure);
  }

  static Done await(Connection connection, String failure) {
    OutputRouter output = OutputRouter.quiet();
    ExchangeResult result =
        new Exchange(connection, output, new Watchdog(connection, DEADLINE, Duration.ZERO, null))
            .await();
    if (result.overrun() == null
        && result.reply() instanceof Done done
        && done.errors().isEmpty()
        && !(done.result() instanceof FileRefusal)) {
      return done;
    }
    connection.kill();
    Transcript printed = output.transcript();
    throw new PyodideSetupException(
        (failure + ": " + cause(result) + "\n" + printed.stdout() + printed.stderr()).strip());
  }

  private static String cause(ExchangeResult result) {
    Reply reply = result.reply();
    if (result.overrun() != null) {
      return Thread.currentThread().isInterrupted()
          ? "its thread was interrupted"
          : "it took more than " + Durations.format(DEADLINE);
    } else if (reply instanceof Crashed crash) {
      return crash.error();
    } else if (reply instanceof Done done && done.result() instanceof FileRefusal refusal) {
      return refusal.errno();
    }
    return reply.errors().isEmpty() ? "it paused outside a suite" : reply.errors().get(0).message();
  }
}
