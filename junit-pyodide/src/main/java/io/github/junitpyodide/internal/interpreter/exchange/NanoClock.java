package io.github.junitpyodide.internal.interpreter.exchange;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The clock against which limits are measured. Tests replace it, so that they need not wait. */
public interface NanoClock {
  NanoClock SYSTEM =
      new NanoClock() {
        @Override
        public long now() {
          return System.nanoTime();
        }

        @Override
        public <T> @Nullable T poll(BlockingQueue<T> queue, long nanos)
            throws InterruptedException {
          return queue.poll(nanos, TimeUnit.NANOSECONDS);
        }
      };

  /** Returns the number of nanoseconds since some fixed moment. */
  long now();

  /** Takes the head of the queue, or returns null if the queue stays empty for {@code nanos}. */
  <T> @Nullable T poll(BlockingQueue<T> queue, long nanos) throws InterruptedException;
}
