package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Does independent work on several threads, and keeps the order of its results. */
final class InParallel {
  /**
   * How long interrupted work gets to end. This is longer than the usual time from the interrupt of
   * a guest to its kill.
   */
  private static final long SECONDS_TO_STOP = 15;

  private InParallel() {}

  interface Work<T, R> {
    R on(T item) throws InterruptedException;
  }

  /**
   * Does the work for each item. The consumer gets each result on the caller's thread, as soon as
   * all earlier results are there. An interrupt is passed on to the work that has begun, which gets
   * some time to end.
   */
  static <T, R> void forEach(List<T> items, int threads, Work<T, R> work, Consumer<R> consumer)
      throws InterruptedException {
    ExecutorService pool =
        Executors.newFixedThreadPool(threads, task -> Threads.daemon("job", task, 0));
    try {
      List<Future<R>> results = new ArrayList<>();
      items.forEach(item -> results.add(pool.submit(() -> work.on(item))));
      for (Future<R> result : results) {
        consumer.accept(result.get());
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException("A job has ended with no result.", e.getCause());
    } catch (InterruptedException e) {
      pool.shutdownNow();
      pool.awaitTermination(SECONDS_TO_STOP, TimeUnit.SECONDS);
      throw e;
    } finally {
      pool.shutdownNow();
    }
  }
}
