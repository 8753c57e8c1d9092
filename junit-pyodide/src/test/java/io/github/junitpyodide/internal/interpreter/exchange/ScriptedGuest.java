package io.github.junitpyodide.internal.interpreter.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.interpreter.cache.BytecodeCache;
import io.github.junitpyodide.internal.interpreter.cache.DerivedFiles;
import io.github.junitpyodide.internal.interpreter.protocol.Request.NoOperation;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** A guest with no runtime, which sends what a test has scheduled. Its clock never really waits. */
public final class ScriptedGuest implements Guest, NanoClock {
  private record Scheduled(long nanos, int order, Runnable action) {}

  private final PriorityQueue<Scheduled> script =
      new PriorityQueue<>(
          Comparator.comparingLong(Scheduled::nanos).thenComparingInt(Scheduled::order));
  private final List<String> answers = new ArrayList<>();
  private final List<Duration> signals = new ArrayList<>();
  private final Connection connection;
  private volatile long now;
  private int scheduled;
  private boolean confirmsKill = true;
  private boolean waitsForHandler;
  private Duration killedAt;
  private Runnable onAnswer = () -> {};

  public ScriptedGuest() {
    connection =
        new Connection(
            listener -> this,
            new BytecodeCache(
                new DerivedFiles(Path.of("unused"), new Progress()),
                new HashMap<>(),
                "0".repeat(24),
                "0".repeat(12)),
            this);
  }

  /** Returns a reply with no result and no error, in JSON with single quotes. */
  static String done(long id) {
    return "{'type':'done','id':"
        + id
        + ",'result':{'type':'none'},'errors':[],'unseen':[],'trace':[],'coverage':[]}";
  }

  public Connection connection() {
    return connection;
  }

  /** Schedules a message, written in JSON with single quotes. */
  ScriptedGuest sends(long millis, String json) {
    return at(
        millis,
        () -> connection.onFrame(new Frame(List.of(json.replace('\'', '"').getBytes(UTF_8)))));
  }

  public ScriptedGuest at(long millis, Runnable action) {
    script.add(new Scheduled(TimeUnit.MILLISECONDS.toNanos(millis), scheduled++, action));
    return this;
  }

  ScriptedGuest ignoresKill() {
    confirmsKill = false;
    return this;
  }

  /** Stops the clock until the first answer, which another thread gives, and then replies. */
  ScriptedGuest endsAfterHandler() {
    waitsForHandler = true;
    onAnswer =
        () -> {
          waitsForHandler = false;
          sends(0, done(1));
        };
    return this;
  }

  /** Sends a request and waits for it, with a grace period of two seconds. */
  ExchangeResult exchange(Duration timeout, CpuBudget budget, OutputRouter output) {
    connection.send(new NoOperation(), RequestContext.SETUP, List.of());
    return new Exchange(
            connection, output, new Watchdog(connection, timeout, Duration.ofSeconds(2), budget))
        .await();
  }

  ExchangeResult exchange(Duration timeout, CpuBudget budget) {
    return exchange(timeout, budget, OutputRouter.quiet());
  }

  ExchangeResult exchange() {
    return exchange(Duration.ofSeconds(10), null);
  }

  List<String> answers() {
    return answers;
  }

  List<Duration> signals() {
    return signals;
  }

  /** Returns when the guest was killed, or null if it was not. */
  public Duration killedAt() {
    return killedAt;
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public <T> T poll(BlockingQueue<T> queue, long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    long end = now + Math.min(Math.max(nanos, 0), Long.MAX_VALUE - now);
    while (queue.isEmpty() && !script.isEmpty() && script.peek().nanos() <= end) {
      Scheduled next = script.remove();
      now = Math.max(now, next.nanos());
      next.action().run();
    }
    if (waitsForHandler && nanos > 0) {
      return queue.take();
    }
    if (queue.isEmpty()) {
      assertThat(end).as("the end of a wait").isLessThan(Long.MAX_VALUE);
      now = end;
    }
    return queue.poll();
  }

  @Override
  public void send(Frame frame) {}

  @Override
  public void reply(Frame frame) {
    answers.add(new String(frame.parts().get(0), UTF_8).replace('"', '\''));
    onAnswer.run();
  }

  @Override
  public void signal(int number) {
    signals.add(Duration.ofNanos(now));
  }

  @Override
  public String expose(Path file) {
    return file.toString();
  }

  @Override
  public void kill() {
    killedAt = Duration.ofNanos(now);
    if (confirmsKill) {
      connection.onEnd("it was stopped");
    }
  }
}
