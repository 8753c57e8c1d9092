package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A guest that boots while its predecessor is still working, and becomes a spare when the
 * predecessor ends.
 */
public final class NextSpare {
  private final Boot boot;
  private final Connection predecessor;
  private final Supplier<Connection> starter;
  private @Nullable CompletableFuture<Optional<Connection>> started;

  NextSpare(Boot boot, Connection predecessor, Supplier<Connection> starter) {
    this.boot = boot;
    this.predecessor = predecessor;
    this.starter = starter;
  }

  /** Starts the boot, unless it has been started. */
  public synchronized void start() {
    if (started == null) {
      started = SparePool.inBackground(() -> Optional.of(starter.get()));
    }
  }

  /** Puts the guest into the pool. Call this when the predecessor is about to end. */
  public synchronized void release() {
    if (started != null) {
      boot.resources().spares().offer(new SparePool.Spare<>(boot, started, predecessor));
    }
  }
}
