package io.github.junitpyodide.internal.engine.graalwasm;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeSet;

/** The pending {@code setTimeout} calls of one guest. Only the guest's thread uses this object. */
final class GraalTimers {
  private record Timer(long due, long order, int id) {}

  private final long origin = System.nanoTime();
  private final TreeSet<Timer> queue =
      new TreeSet<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::order));
  private final Map<Integer, Timer> byId = new HashMap<>();
  private long scheduled;

  long now() {
    return System.nanoTime() - origin;
  }

  void schedule(int id, double millis) {
    Timer timer =
        new Timer(
            now() + (long) (Math.min(Math.max(millis, 0), Integer.MAX_VALUE) * 1e6),
            scheduled++,
            id);
    queue.add(timer);
    byId.put(id, timer);
  }

  void cancel(int id) {
    Timer timer = byId.remove(id);
    if (timer != null) {
      queue.remove(timer);
    }
  }

  long nanosToNext() {
    return queue.isEmpty() ? Long.MAX_VALUE : queue.first().due() - now();
  }

  OptionalInt takeDue() {
    if (nanosToNext() > 0) {
      return OptionalInt.empty();
    }
    int id = queue.first().id();
    cancel(id);
    return OptionalInt.of(id);
  }
}
