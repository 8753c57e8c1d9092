package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.INTERNAL;
import static org.apiguardian.api.API.Status.STABLE;

import java.util.OptionalInt;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter died: a trap, a stack overflow, an abort, a hard exit or a dead engine. The next
 * test gets a new one.
 */
@API(status = STABLE, since = "0.1")
public final class PyodideCrashException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final @Nullable Integer exitStatus;

  /** Not for users. */
  @API(status = INTERNAL, since = "0.1")
  public PyodideCrashException(String message, @Nullable Integer exitStatus) {
    super(message);
    this.exitStatus = exitStatus;
  }

  /** The status, if the guest called {@code os._exit} or C's {@code exit}. */
  public OptionalInt exitStatus() {
    return exitStatus == null ? OptionalInt.empty() : OptionalInt.of(exitStatus);
  }
}
