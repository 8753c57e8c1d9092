package io.github.junitpyodide.internal.interpreter;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The guest that boots while another works, and becomes a spare when that one ends. */
final class Successor {
  private final Boot boot;
  private final Connection predecessor;
  private final Supplier<Connection> starter;
  private @Nullable CompletableFuture<Optional<Connection>> started;

  Successor(Boot boot, Connection predecessor, Supplier<Connection> starter) {
    this.boot = boot;
    this.predecessor = predecessor;
    this.starter = starter;
  }

  /** Starts to boot, unless it has. */
  synchronized void start() {
    if (started == null) {
      started = Spares.inBackground(() -> Optional.of(starter.get()));
    }
  }

  /** The predecessor is about to end. */
  synchronized void release() {
    if (started != null) {
      Spares.offer(new Spares.Spare(boot, started, predecessor));
    }
  }
}
