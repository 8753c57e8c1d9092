package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Fields;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A guest, and the queue of what it has sent. */
final class Connection implements Guest.Listener {

  /** Something to attend to, with the time at which it arrived. */
  record Event(Message message, long nanos) {}

  private final BlockingQueue<Event> inbox = new LinkedBlockingQueue<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final Guest guest;
  private final BytecodeCache bytecode;
  private volatile boolean alive = true;

  Connection(
      Launcher launcher,
      RuntimeDirectory distribution,
      InterpreterOptions options,
      @Nullable Connection predecessor) {
    bytecode = new BytecodeCache(options.cache(), distribution);
    guest =
        predecessor == null
            ? launcher.start(distribution, options.stackBytes(), this)
            : launcher.startAfter(predecessor.guest, distribution, options.stackBytes(), this);
  }

  @Override
  public void onFrame(Frame frame) {
    Message message = Message.of(frame);
    if (message.type().equals("crash")) {
      alive = false;
    }
    post(message);
  }

  @Override
  public void onEnd(String reason) {
    alive = false;
    post(
        new Message(
            Fields.of(Map.of("t", "crash", "error", "the engine has stopped: " + reason)),
            List.of()));
    ended.complete(true);
  }

  /** Waits until the engine has ended a guest that was killed. */
  void awaitEnd() {
    ended.join();
  }

  void post(Message message) {
    inbox.add(new Event(message, System.nanoTime()));
  }

  @Nullable Event poll(long nanos) throws InterruptedException {
    return inbox.poll(nanos, TimeUnit.NANOSECONDS);
  }

  Guest guest() {
    return guest;
  }

  BytecodeCache bytecode() {
    return bytecode;
  }

  boolean isAlive() {
    return alive;
  }

  void kill() {
    alive = false;
    guest.kill();
  }
}
