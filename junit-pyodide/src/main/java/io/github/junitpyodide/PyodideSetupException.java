package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when a test could not start because of its settings, its lockfile, a wheel or the machine.
 * None of the test's Python has run. The message names the cause and the remedy.
 */
@API(status = STABLE, since = "0.1")
public final class PyodideSetupException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. Only the library may call this constructor. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideSetupException(String message) {
    super(message);
  }

  /** Creates the exception. Only the library may call this constructor. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideSetupException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
