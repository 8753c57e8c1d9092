package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.engine.Frame;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Holds a guest's next reply and signal until {@code polled-inbox.mjs} fetches them over HTTP. The
 * body of each such request may carry frames from the guest.
 */
final class Mailbox {
  /**
   * How long a request for a reply may stay open. A browser opens only a few connections to one
   * server, so no guest may hold a connection for long.
   */
  private static final long LONGEST_WAIT_MILLIS = 250;

  private final PageServer server;
  private final String location;
  private final Map<String, Supplier<CompletableFuture<String>>> questions;
  private final AtomicInteger signal = new AtomicInteger();
  private CompletableFuture<String> waiter = CompletableFuture.completedFuture("");
  private String reply = "";

  Mailbox(
      PageServer server, String location, Consumer<Frame> listener, Consumer<String> onFailure) {
    this.server = server;
    this.location = location;
    questions =
        Map.of(
            "frames", () -> CompletableFuture.completedFuture(""),
            "signal", () -> CompletableFuture.completedFuture(String.valueOf(signal.getAndSet(0))),
            "reply", this::awaitReply);
    questions.forEach(
        (name, answer) ->
            server.answer(
                location + name,
                body -> {
                  try {
                    while (body.available() > 0) {
                      listener.accept(Frame.readFrom(body));
                    }
                  } catch (IOException | RuntimeException | Error e) {
                    // The lost frame may have been the reply that a test waits for.
                    onFailure.accept("the JVM could not read from the page: " + e);
                  }
                  return answer.get();
                }));
  }

  String location() {
    return location;
  }

  void signal(int number) {
    signal.set(number);
  }

  synchronized void reply(Frame frame) {
    String text = Base64.getEncoder().encodeToString(frame.encode());
    reply = waiter.complete(text) ? "" : text;
  }

  /**
   * Returns the next reply in Base64. If none arrives in time, the result is the empty string,
   * which tells the guest to ask again.
   */
  private synchronized CompletableFuture<String> awaitReply() {
    waiter =
        reply.isEmpty()
            ? new CompletableFuture<String>()
                .completeOnTimeout("", LONGEST_WAIT_MILLIS, TimeUnit.MILLISECONDS)
            : CompletableFuture.completedFuture(reply);
    reply = "";
    return waiter;
  }

  void close() {
    questions.keySet().forEach(name -> server.remove(location + name));
  }
}
