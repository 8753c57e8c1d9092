package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A test could not start, because of its settings, its lockfile, a wheel or the machine. None of
 * the test's Python has run. The message names the cause and the remedy.
 */
@API(status = STABLE, since = "0.1")
public final class PyodideSetupException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Not for users. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideSetupException(String message) {
    super(message);
  }

  /** Not for users. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideSetupException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
