package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/** Thrown by a stream's handler to make Python raise an {@code OSError} with a chosen errno. */
@API(status = STABLE, since = "0.1")
public final class ErrnoException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String errno;

  /**
   * Creates the exception.
   *
   * @param errno a name from Python's {@code errno} module, such as {@code ENOSPC}
   */
  public ErrnoException(String errno) {
    super(errno);
    if (!errno.matches("E[A-Z0-9]+")) {
      throw new IllegalArgumentException(
          "\"" + errno + "\" is no errno name. Give one such as ENOSPC or EPIPE.");
    }
    this.errno = errno;
  }

  /** Returns the name of the errno, such as {@code ENOSPC}. */
  public String errno() {
    return errno;
  }
}
