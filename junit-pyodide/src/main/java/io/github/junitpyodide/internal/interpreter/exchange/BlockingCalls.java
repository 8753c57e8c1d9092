package io.github.junitpyodide.internal.interpreter.exchange;

import io.github.junitpyodide.ErrnoException;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.BlockingQuestion;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.ReadStdin;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Sleep;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.WriteToHandler;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FailWithErrno;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.Proceed;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.StdinBytes;
import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.StreamSettings;
import io.github.junitpyodide.internal.support.Durations;
import io.github.junitpyodide.internal.support.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Answers the questions that block the guest until a test's stream handler returns or a sleep ends.
 * Handlers run on a helper thread, so that limits still fire while a handler blocks.
 */
public final class BlockingCalls {
  private static final ThreadLocal<Boolean> IN_HANDLER = new ThreadLocal<>();

  private final Connection connection;
  private final OutputRouter output;
  private @Nullable Future<?> handler;
  private @Nullable CompletableFuture<HostAnswer> answer;
  private boolean isWrite;
  private OptionalLong sleepEnd = OptionalLong.empty();

  BlockingCalls(Connection connection, OutputRouter output) {
    this.connection = connection;
    this.output = output;
  }

  /** Returns whether the current thread is running a handler for which a guest waits. */
  public static boolean isInHandler() {
    return IN_HANDLER.get() != null;
  }

  void begin(BlockingQuestion question) {
    StreamSettings settings = output.settings();
    isWrite = question instanceof WriteToHandler;
    if (question instanceof WriteToHandler write) {
      output.output(write.fd(), write.bytes(), true);
      start(
          () -> {
            settings.write(write.fd(), write.bytes());
            return new Proceed();
          });
    } else if (question instanceof ReadStdin read) {
      output.flush();
      String prompt = output.takePrompt();
      start(() -> new StdinBytes(List.of(settings.read(read.size(), prompt))));
    } else if (question instanceof Sleep sleep) {
      output.flush();
      beginSleep(Durations.of(sleep.nanos(), TimeUnit.NANOSECONDS));
    } else {
      throw new ProtocolViolationException("nothing serves " + question.getClass().getSimpleName());
    }
  }

  private void beginSleep(Duration length) {
    Optional<Consumer<Duration>> replacement = output.settings().sleepHandler();
    if (replacement.isPresent()) {
      start(
          () -> {
            replacement.get().accept(length);
            return new Proceed();
          });
    } else {
      sleepEnd = OptionalLong.of(connection.clock().now() + length.toNanos());
    }
  }

  private void start(Callable<HostAnswer> work) {
    CompletableFuture<HostAnswer> result = new CompletableFuture<>();
    answer = result;
    handler = Threads.submit(() -> runHandler(work, result));
  }

  private boolean runHandler(Callable<HostAnswer> work, CompletableFuture<HostAnswer> result) {
    HostAnswer given = new FailWithErrno("EIO");
    IN_HANDLER.set(true);
    try {
      given = work.call();
    } catch (ErrnoException e) {
      given = new FailWithErrno(e.errno());
    } catch (Throwable e) {
      if (!result.isCancelled()) {
        output.handlerFailed(e);
      }
    } finally {
      IN_HANDLER.remove();
      result.complete(given);
      connection.wake();
    }
    return true;
  }

  boolean isPending() {
    return answer != null || sleepEnd.isPresent();
  }

  /**
   * Answers the guest if its wait is over or was interrupted. Returns the number of nanoseconds
   * until this method must be called again.
   */
  long tick(long now, boolean interrupted) {
    if (answer != null && answer.isDone()) {
      reply(answer.join());
    } else if (sleepEnd.isPresent() && now - sleepEnd.getAsLong() >= 0) {
      reply(new Proceed());
    } else if (interrupted && isPending()) {
      abandon();
      // An interrupted write counts as done. Its text is already in the transcript, so Python must
      // not repeat it.
      reply(isWrite ? new Proceed() : new FailWithErrno("EINTR"));
    }
    return sleepEnd.isPresent() ? sleepEnd.getAsLong() - now : Long.MAX_VALUE;
  }

  /** Interrupts the handler, if one is still running. */
  void abandon() {
    if (answer != null && handler != null) {
      answer.cancel(false);
      handler.cancel(true);
    }
  }

  private void reply(HostAnswer given) {
    answer = null;
    sleepEnd = OptionalLong.empty();
    connection.answer(given);
  }
}
