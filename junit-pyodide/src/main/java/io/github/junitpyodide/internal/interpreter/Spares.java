package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.support.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Guests that boot ahead of need. No test has touched one, and none serves twice. */
final class Spares {
  private static final int MOST =
      Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors()));
  private static final Deque<Spare> WAITING = new ArrayDeque<>();

  /**
   * A guest that has been asked to boot.
   *
   * @param predecessor the guest that must have ended before this one is used
   */
  record Spare(
      Boot boot,
      CompletableFuture<Optional<Connection>> connection,
      @Nullable Connection predecessor) {}

  record Taken(Connection connection, boolean wasSuccessor) {}

  private Spares() {}

  /** A failure gives no guest. The boot that takes its place will report it. */
  static CompletableFuture<Optional<Connection>> inBackground(
      Supplier<Optional<Connection>> starter) {
    return CompletableFuture.supplyAsync(starter, Threads::execute)
        .exceptionally(failure -> Optional.empty());
  }

  static void offer(Spare spare) {
    Spare oldest;
    synchronized (WAITING) {
      WAITING.add(spare);
      oldest = WAITING.size() > MOST ? WAITING.remove() : null;
    }
    if (oldest != null) {
      var unused = oldest.connection().thenAccept(guest -> guest.ifPresent(Connection::kill));
    }
  }

  static boolean has(Boot boot) {
    synchronized (WAITING) {
      return WAITING.stream().anyMatch(spare -> spare.boot().equals(boot));
    }
  }

  /** A guest that is alive, though it may not have finished its boot. */
  static Optional<Taken> take(Boot boot) {
    Optional<Spare> found;
    synchronized (WAITING) {
      found = WAITING.stream().filter(spare -> spare.boot().equals(boot)).findFirst();
      found.ifPresent(WAITING::remove);
    }
    found.map(Spare::predecessor).ifPresent(Connection::awaitEnd);
    return found.flatMap(
        spare ->
            spare
                .connection()
                .join()
                .filter(Connection::isAlive)
                .map(guest -> new Taken(guest, spare.predecessor() != null)));
  }
}
