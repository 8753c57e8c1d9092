package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.support.Durations;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits with a deadline, in which every way to fail is an {@link IOException} with its reason. */
final class TimedWaits {
  private TimedWaits() {}

  /**
   * The future's value. An interrupt is set again on return.
   *
   * @param late what has happened if the time runs out
   */
  static <T> T await(Future<T> future, Duration patience, String late) throws IOException {
    try {
      return future.get(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw new IOException(reason(e), e.getCause());
    } catch (TimeoutException e) {
      throw new IOException(late + " within " + Durations.format(patience), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the wait for it was interrupted", e);
    }
  }

  /** Selenium's messages end in a description of the machine, which is left out. */
  private static String reason(ExecutionException failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString())
        .replaceFirst("(?s)\\s*\\R\\s*((Host|Build) info:|\\(Session info:).*", "");
  }
}
