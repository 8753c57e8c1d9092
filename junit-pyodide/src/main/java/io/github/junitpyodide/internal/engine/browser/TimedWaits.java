package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.support.Durations;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Waits for futures with a timeout, and reports every kind of failure as an {@link IOException}.
 */
final class TimedWaits {
  private TimedWaits() {}

  /**
   * Returns the future's value. If the thread is interrupted, this throws and leaves the thread's
   * interrupt flag set.
   *
   * @param timeoutMessage the start of the exception's message if the time runs out
   */
  static <T> T await(Future<T> future, Duration timeout, String timeoutMessage) throws IOException {
    try {
      return future.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw new IOException(reason(e), e.getCause());
    } catch (TimeoutException e) {
      throw new IOException(timeoutMessage + " within " + Durations.format(timeout), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the wait for it was interrupted", e);
    }
  }

  /**
   * Returns the message of the failure's cause, without the description of the machine that
   * Selenium appends.
   */
  private static String reason(ExecutionException failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString())
        .replaceFirst("(?s)\\s*\\R\\s*((Host|Build) info:|\\(Session info:).*", "");
  }
}
