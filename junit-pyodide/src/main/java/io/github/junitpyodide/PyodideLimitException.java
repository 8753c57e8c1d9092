package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/**
 * Thrown when Python has exceeded its {@link CpuLimit} or {@code junit.pyodide.timeout}, or when
 * the calling thread was interrupted. Under {@code @Timeout}, JUnit throws its own exception, and
 * attaches this one to it as suppressed.
 */
@API(status = STABLE, since = "0.1")
public final class PyodideLimitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. Only the library may call this constructor. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideLimitException(String message) {
    super(message);
  }
}
