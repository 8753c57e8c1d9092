package io.github.junitpyodide.internal.interpreter.boot;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.exchange.ScriptedGuest;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SparePoolTest {
  private final SparePool<String> pool = new SparePool<>(2);

  private ScriptedGuest offer(String key, ScriptedGuest predecessor) {
    ScriptedGuest guest = new ScriptedGuest();
    pool.offer(
        new SparePool.Spare<>(
            key,
            CompletableFuture.completedFuture(Optional.of(guest.connection())),
            predecessor == null ? null : predecessor.connection()));
    return guest;
  }

  @Test
  void givesASpareOnceAndOnlyForItsKey() {
    ScriptedGuest guest = offer("a", null);
    assertThat(pool.take("b")).isEmpty();
    assertThat(pool.take("a")).contains(new SparePool.TakenSpare(guest.connection(), false));
    assertThat(pool.take("a")).isEmpty();
  }

  @Test
  void killsTheOldestWhenFull() {
    ScriptedGuest oldest = offer("a", null);
    ScriptedGuest newer = offer("b", null);
    offer("c", null);
    assertThat(oldest.killedAt()).isNotNull();
    assertThat(newer.killedAt()).isNull();
    assertThat(pool.has("a")).isFalse();
  }

  @Test
  void aClosedPoolKillsItsSparesAndLateOnes() {
    ScriptedGuest waiting = offer("a", null);
    pool.close();
    ScriptedGuest late = offer("b", null);
    assertThat(waiting.killedAt()).isNotNull();
    assertThat(late.killedAt()).isNotNull();
    assertThat(pool.take("b")).isEmpty();
  }

  @Test
  void waitsForThePredecessorToEnd() {
    ScriptedGuest predecessor = new ScriptedGuest();
    ScriptedGuest guest = offer("a", predecessor.at(500, predecessor::kill));
    assertThat(pool.take("a")).contains(new SparePool.TakenSpare(guest.connection(), true));
    assertThat(predecessor.killedAt()).hasMillis(500);
  }

  @Test
  void dropsASpareThatDiedWithItsPredecessor() {
    ScriptedGuest predecessor = new ScriptedGuest();
    ScriptedGuest guest = offer("a", predecessor);
    predecessor.at(1, guest::kill).at(2, predecessor::kill);
    assertThat(pool.take("a")).isEmpty();
  }

  @Test
  void killsASpareWhosePredecessorNeverEnds() {
    ScriptedGuest guest = offer("a", new ScriptedGuest());
    assertThat(pool.take("a")).isEmpty();
    assertThat(guest.killedAt()).isNotNull();
  }

  @Test
  @Timeout(60)
  void anErrorInABackgroundBootGivesNoSpare() {
    pool.offer(
        new SparePool.Spare<>(
            "a",
            SparePool.inBackground(
                () -> {
                  throw new OutOfMemoryError("simulated");
                }),
            null));
    assertThat(pool.take("a")).isEmpty();
  }

  @Test
  @Timeout(60)
  void anInterruptEndsTheWaitForABoot() {
    CompletableFuture<Optional<Connection>> booting = new CompletableFuture<>();
    pool.offer(new SparePool.Spare<>("a", booting, null));
    Thread.currentThread().interrupt();
    assertThat(pool.take("a")).isEmpty();
    assertThat(Thread.interrupted()).isTrue();
    ScriptedGuest late = new ScriptedGuest();
    booting.complete(Optional.of(late.connection()));
    assertThat(late.killedAt()).isNotNull();
  }
}
