package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.support.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Guests that boot before they are needed. No test has touched one, and none is taken twice.
 *
 * @param <K> equal for guests that can replace each other
 */
final class SparePool<K> {
  private final int capacity;
  private final Deque<Spare<K>> waiting = new ArrayDeque<>();
  private boolean isClosed;

  /**
   * A guest that has been asked to boot.
   *
   * @param predecessor the guest that must have ended before this one is used
   */
  record Spare<K>(
      K key,
      CompletableFuture<Optional<Connection>> connection,
      @Nullable Connection predecessor) {}

  record TakenSpare(Connection connection, boolean hadPredecessor) {}

  SparePool(int capacity) {
    this.capacity = capacity;
  }

  /** Starts a guest on another thread. A failure gives no guest, and the next boot reports it. */
  static CompletableFuture<Optional<Connection>> inBackground(
      Supplier<Optional<Connection>> starter) {
    return CompletableFuture.supplyAsync(starter, Threads::execute)
        .exceptionally(failure -> Optional.empty());
  }

  /** Adds a spare. If the pool is full, the oldest spare is killed. */
  void offer(Spare<K> spare) {
    Spare<K> oldest;
    synchronized (waiting) {
      waiting.add(spare);
      oldest = isClosed || waiting.size() > capacity ? waiting.remove() : null;
    }
    if (oldest != null) {
      discard(oldest);
    }
  }

  /** Kills the spares that wait, and any that is offered later. */
  void close() {
    synchronized (waiting) {
      isClosed = true;
      waiting.forEach(SparePool::discard);
      waiting.clear();
    }
  }

  boolean has(K key) {
    synchronized (waiting) {
      for (Spare<K> spare : waiting) {
        if (spare.key().equals(key)) {
          return true;
        }
      }
      return false;
    }
  }

  /** Removes and returns a guest that is alive, though it may not have finished its boot. */
  Optional<TakenSpare> take(K key) {
    Spare<K> spare = remove(key);
    if (spare == null) {
      return Optional.empty();
    }
    Connection predecessor = spare.predecessor();
    try {
      if (predecessor == null || predecessor.awaitEnd()) {
        Connection guest = spare.connection().get().orElse(null);
        if (guest != null && guest.isAlive()) {
          return Optional.of(new TakenSpare(guest, predecessor != null));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      // Ignored: the boot that replaces this spare will report the failure.
    }
    discard(spare);
    return Optional.empty();
  }

  private @Nullable Spare<K> remove(K key) {
    synchronized (waiting) {
      for (Iterator<Spare<K>> spares = waiting.iterator(); spares.hasNext(); ) {
        Spare<K> spare = spares.next();
        if (spare.key().equals(key)) {
          spares.remove();
          return spare;
        }
      }
      return null;
    }
  }

  private static void discard(Spare<?> spare) {
    var unused = spare.connection().thenAccept(guest -> guest.ifPresent(Connection::kill));
  }
}
