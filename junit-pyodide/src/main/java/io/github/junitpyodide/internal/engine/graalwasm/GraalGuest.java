package io.github.junitpyodide.internal.engine.graalwasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.engine.BridgeScripts;
import io.github.junitpyodide.internal.engine.Frame;
import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Threads;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;

/** A guest in its own polyglot context, with the event loop that the context's thread runs. */
final class GraalGuest implements Guest {
  private static final Frame WAKE_UP = new Frame(List.of());

  private final GraalContexts contexts;
  private final Listener listener;
  private final Context context;
  private final GraalHost host;
  private final BlockingQueue<Frame> requests = new LinkedBlockingQueue<>();
  private volatile boolean killed;

  GraalGuest(GraalContexts contexts, RuntimeDirectory distribution, Listener listener) {
    this.contexts = contexts;
    this.listener = listener;
    this.context = contexts.create();
    this.host =
        new GraalHost(
            distribution,
            listener,
            (name, text) -> contexts.evaluate(context, distribution.fingerprint(), name, text));
  }

  @Override
  public void send(Frame frame) {
    requests.add(frame);
  }

  @Override
  public void reply(Frame frame) {
    host.offerReply(frame);
  }

  @Override
  public void signal(int number) {
    host.signals().put(0, (byte) number);
  }

  @Override
  public String expose(Path file) {
    return host.expose(file);
  }

  @Override
  public void kill() {
    killed = true;
    requests.add(WAKE_UP);
    Threads.execute(this::close);
  }

  void run() {
    String reason = "it was stopped";
    try {
      contexts.prepare(context);
      Value worker =
          contexts
              .resource(context, "graal-worker.js")
              .execute(
                  host,
                  contexts.evaluate(context, "", "loader.js", () -> BridgeScripts.LOADER),
                  new String(Json.write(BridgeScripts.MODULES), UTF_8));
      Value receive = worker.getMember("receive");
      Value fire = worker.getMember("fire");
      while (!killed) {
        Frame request = requests.poll(host.timers().nanosToNext(), TimeUnit.NANOSECONDS);
        if (request != null && !killed) {
          receive.executeVoid(GraalHost.toBuffer(request));
        }
        host.timers().takeDue().ifPresent(fire::executeVoid);
      }
    } catch (Throwable e) {
      // Whatever ends this thread, the listener must be told, or callers would wait for ever.
      reason = killed ? reason : e.toString();
    } finally {
      try {
        listener.onEnd(reason);
      } finally {
        close();
      }
    }
  }

  private void close() {
    try {
      context.close(true);
    } catch (PolyglotException | IllegalStateException e) {
      // Both kill() and run() close the context, and the other one is already doing so.
    }
  }
}
