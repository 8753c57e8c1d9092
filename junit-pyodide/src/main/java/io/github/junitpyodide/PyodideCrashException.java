package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.util.OptionalInt;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when the interpreter has died from a trap, a stack overflow, an abort, a hard exit or the
 * death of its engine. The next test gets a new interpreter.
 */
@API(status = STABLE, since = "0.1")
public final class PyodideCrashException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final @Nullable Integer exitStatus;

  /** Creates the exception. Only the library may call this constructor. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideCrashException(String message, @Nullable Integer exitStatus) {
    super(message);
    this.exitStatus = exitStatus;
  }

  /** Returns the exit status, if the guest called {@code os._exit} or C's {@code exit}. */
  public OptionalInt exitStatus() {
    return exitStatus == null ? OptionalInt.empty() : OptionalInt.of(exitStatus);
  }
}
