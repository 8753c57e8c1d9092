package io.github.junitpyodide.internal.suite;

import java.time.Duration;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/**
 * How a test of a suite has ended.
 *
 * @param failure none if it has passed, and a {@link TestAbortedException} if it was skipped
 */
public record Result(String id, Duration duration, Optional<Throwable> failure) {
  /** Whether it is a failure or an error. */
  public boolean isRed() {
    return failure.filter(thrown -> !(thrown instanceof TestAbortedException)).isPresent();
  }
}
