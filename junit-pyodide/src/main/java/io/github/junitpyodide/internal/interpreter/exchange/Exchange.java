package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.AskBytecode;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.AskLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.BlockingQuestion;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Compiled;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Computing;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.CrashCause;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.DefaultTimeLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.DescribingError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.InputEcho;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ListDirectory;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Paused;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Printed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.PromptFollows;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ReadHostFile;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Sync;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.TimeLimit;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.UncaughtError;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.CachedBytecode;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.LimitToRaise;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.Proceed;
import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Waits for the guest's reply to the last request, and answers the guest's questions meanwhile. */
public final class Exchange {
  private final Connection connection;
  private final NanoClock clock;
  private final OutputRouter output;
  private final Watchdog watchdog;
  private final BlockingCalls blocking;
  private final List<UncaughtError> uncaught = new ArrayList<>();
  private boolean interrupted;

  /**
   * Bytecode that is not yet in the cache. Saving it is put off until the guest's next request for
   * bytecode has been answered, so that the guest does not wait for the disk.
   */
  private @Nullable Compiled unsaved;

  /** Creates an exchange for one reply. The watchdog enforces the time limits of the wait. */
  public Exchange(Connection connection, OutputRouter output, Watchdog watchdog) {
    this.connection = connection;
    this.clock = connection.clock();
    this.output = output;
    this.watchdog = watchdog;
    this.blocking = new BlockingCalls(connection, output);
  }

  /**
   * Waits for the reply. An interrupt of this thread is passed on to Python, and the thread's
   * interrupt flag is set again on return. A failure on the host's side kills the guest, which
   * would otherwise be left in the middle of a request.
   */
  public ExchangeResult await() {
    try {
      ExchangeResult result = serveUntilReply();
      save();
      return result;
    } catch (ProtocolViolationException e) {
      return abort(CrashCause.PROTOCOL, String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      return abort(CrashCause.OTHER, "the JVM could not serve it: " + e);
    } finally {
      blocking.abandon();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private ExchangeResult abort(CrashCause cause, String error) {
    connection.kill();
    return new ExchangeResult(
        Crashed.seenByHost(cause, error), watchdog.finish(clock.now()), uncaught);
  }

  private ExchangeResult serveUntilReply() {
    while (true) {
      Connection.Arrival arrival;
      try {
        // Queued messages are read before the limits are checked against the current time, because
        // a message may say that the guest has stopped computing.
        arrival = connection.poll(0);
        long nanos = tick(arrival == null ? clock.now() : arrival.nanos());
        arrival = arrival != null ? arrival : connection.poll(nanos);
      } catch (InterruptedException e) {
        interrupted = true;
        watchdog.fire("its thread was interrupted, as @Timeout does");
        continue;
      }
      if (arrival == null) {
        continue;
      }
      GuestMessage message = arrival.message();
      if (message instanceof Reply reply) {
        checkId(reply);
        return new ExchangeResult(reply, watchdog.finish(arrival.nanos()), uncaught);
      } else if (message != null) {
        serve(message, arrival.nanos());
      }
    }
  }

  private void checkId(Reply reply) {
    long awaited = connection.awaitedId();
    long id =
        reply instanceof Done done
            ? done.id()
            : reply instanceof Paused paused ? paused.id() : awaited;
    if (id != awaited) {
      throw new ProtocolViolationException(
          "it replied to request " + id + " during request " + awaited);
    }
  }

  /**
   * Checks the limits, flushes output and ends blocking calls. Returns the number of nanoseconds
   * until this method must be called again.
   */
  private long tick(long now) {
    long nanos = Math.min(watchdog.tick(now), output.tick(now));
    if (blocking.isPending()) {
      nanos = Math.min(nanos, blocking.tick(now, watchdog.isPending()));
      watchdog.setWaiting(blocking.isPending(), clock.now());
    }
    return nanos;
  }

  private void save() {
    if (unsaved != null) {
      connection.bytecode().keep(unsaved.key(), unsaved.code());
      unsaved = null;
    }
  }

  /** Answers a question. The time since the guest asked it does not count against the CPU limit. */
  private void answer(HostAnswer answer, long asked) {
    watchdog.setWaiting(true, asked);
    connection.answer(answer);
    watchdog.setWaiting(false, clock.now());
  }

  private void serve(GuestMessage message, long arrival) {
    if (message instanceof AskBytecode question) {
      Map<String, byte[]> codes = connection.bytecode().answer(question.key());
      connection.answer(
          new CachedBytecode(List.copyOf(codes.keySet()), List.copyOf(codes.values())));
      save();
    } else if (message instanceof Printed printed) {
      output.output(printed.fd(), printed.bytes(), false);
    } else if (message instanceof Compiled compiled) {
      save();
      unsaved = compiled;
    } else if (message instanceof Computing computing) {
      watchdog.setBusy(computing.busy(), arrival);
    } else if (message instanceof DescribingError) {
      watchdog.beginDescribingError(arrival);
    } else if (message instanceof TimeLimit given) {
      watchdog.restart(given.limit(), given.setting(), arrival);
    } else if (message instanceof DefaultTimeLimit) {
      watchdog.restartWithDefault(arrival);
    } else if (message instanceof BlockingQuestion question) {
      watchdog.setWaiting(true, arrival);
      blocking.begin(question);
    } else if (message instanceof Sync) {
      answer(new Proceed(), arrival);
    } else if (message instanceof GuestMessage.AskFixture asked) {
      connection.answer(
          watchdog.whileStopped(limit -> connection.fixtures().answer(asked.question(), limit)));
    } else if (message instanceof GuestMessage.AboutOutputs about) {
      connection.pass(about.message());
    } else if (message instanceof ListDirectory question) {
      answer(connection.tree().list(question), arrival);
    } else if (message instanceof ReadHostFile question) {
      answer(connection.tree().read(question), arrival);
    } else if (message instanceof AskLimit question) {
      connection.answer(new LimitToRaise(watchdog.deliver(question)));
    } else if (message instanceof PromptFollows) {
      output.expectPrompt();
    } else if (message instanceof InputEcho echo) {
      output.event(OutputPart.Kind.INPUT, echo.text());
    } else if (message instanceof UncaughtError error) {
      uncaught.add(error);
    } else {
      throw new ProtocolViolationException("nothing serves " + message.getClass().getSimpleName());
    }
  }
}
