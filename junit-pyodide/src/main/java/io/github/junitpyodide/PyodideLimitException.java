package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/**
 * Python ran past its {@link CpuLimit} or {@code junit.pyodide.timeout}, or the calling thread was
 * interrupted. Under {@code @Timeout}, JUnit's own exception suppresses this one.
 */
@API(status = STABLE, since = "0.1")
public final class PyodideLimitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Not for users. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideLimitException(String message) {
    super(message);
  }
}
