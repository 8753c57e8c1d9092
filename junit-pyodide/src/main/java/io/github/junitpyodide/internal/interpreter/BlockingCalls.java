package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.ErrnoException;
import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.interpreter.stream.StreamSettings;
import io.github.junitpyodide.internal.interpreter.stream.Terminal;
import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Answers the calls in which the guest waits for a test's handler or for a sleep. Handlers run on a
 * helper thread, so that limits still fire when one blocks.
 */
final class BlockingCalls {
  private static final ThreadLocal<Boolean> IN_HANDLER = ThreadLocal.withInitial(() -> false);
  private static final Frame FINE = Message.frame(Map.of(), List.of());

  private final Connection connection;
  private final Terminal terminal;
  private @Nullable Future<?> handler;
  private @Nullable CompletableFuture<Frame> answer;
  private Frame whenInterrupted = FINE;
  private OptionalLong sleepEnd = OptionalLong.empty();

  BlockingCalls(Connection connection, Terminal terminal) {
    this.connection = connection;
    this.terminal = terminal;
  }

  static boolean isInHandler() {
    return IN_HANDLER.get();
  }

  /** Takes a "read", "write" or "sleep". */
  void begin(Message call) {
    StreamSettings settings = terminal.settings();
    Fields fields = call.fields();
    // A write is in the transcript already, so Python must not repeat it.
    whenInterrupted = call.type().equals("write") ? FINE : errno("EINTR");
    if (call.type().equals("write")) {
      int fd = (int) fields.number("fd");
      terminal.output(fd, call.blobs().get(0), true);
      start(
          () -> {
            settings.write(fd, call.blobs().get(0));
            return FINE;
          });
      return;
    }
    terminal.flush();
    if (call.type().equals("read")) {
      String prompt = terminal.takePrompt();
      start(
          () ->
              Message.frame(Map.of(), List.of(settings.read((int) fields.number("size"), prompt))));
      return;
    }
    Duration length = Durations.of(fields.number("nanos"), TimeUnit.NANOSECONDS);
    settings
        .sleepHandler()
        .ifPresentOrElse(
            sleep ->
                start(
                    () -> {
                      sleep.accept(length);
                      return FINE;
                    }),
            () -> sleepEnd = OptionalLong.of(System.nanoTime() + length.toNanos()));
  }

  private void start(Callable<Frame> work) {
    CompletableFuture<Frame> result = new CompletableFuture<>();
    answer = result;
    handler =
        Threads.submit(
            () -> {
              IN_HANDLER.set(true);
              try {
                result.complete(work.call());
              } catch (ErrnoException e) {
                result.complete(errno(e.errno()));
              } catch (Exception | Error e) {
                if (!result.isCancelled()) {
                  terminal.handlerFailed(e);
                }
                result.complete(errno("EIO"));
              } finally {
                IN_HANDLER.remove();
              }
              connection.post(new Message(Fields.of(Map.of("t", "wake")), List.of()));
              return true;
            });
  }

  boolean isPending() {
    return answer != null || sleepEnd.isPresent();
  }

  /** Answers if the wait is over, and says in how many nanoseconds to call again. */
  long tick(long now, boolean interrupted) {
    if (answer != null && answer.isDone()) {
      reply(answer.join());
    } else if (sleepEnd.isPresent() && now - sleepEnd.getAsLong() >= 0) {
      reply(FINE);
    } else if (interrupted && isPending()) {
      abandon();
      reply(whenInterrupted);
    }
    return sleepEnd.isPresent() ? sleepEnd.getAsLong() - now : Long.MAX_VALUE;
  }

  /** Interrupts a handler that still runs. */
  void abandon() {
    if (answer != null && handler != null) {
      answer.cancel(false);
      handler.cancel(true);
    }
  }

  private void reply(Frame frame) {
    answer = null;
    sleepEnd = OptionalLong.empty();
    connection.guest().reply(frame);
  }

  private static Frame errno(String name) {
    return Message.frame(Map.of("errno", name), List.of());
  }
}
