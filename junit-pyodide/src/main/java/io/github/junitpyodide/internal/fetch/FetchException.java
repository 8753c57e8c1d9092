package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.support.Urls;
import org.jspecify.annotations.Nullable;

/** One source could not supply something. The message says why, and the caller may try another. */
public final class FetchException extends Exception {
  private static final long serialVersionUID = 1L;

  /** The exit status of the program that failed, or 0 if the failure is not a program's exit. */
  final int exitStatus;

  /** Creates an exception whose message is the reason, with the credentials in its URLs hidden. */
  public FetchException(String reason) {
    this(reason, 0);
  }

  FetchException(String reason, int exitStatus) {
    super(Urls.redact(reason));
    this.exitStatus = exitStatus;
  }

  FetchException(String reason, Throwable cause) {
    super(Urls.redact(reason), hasSecret(cause) ? null : cause);
    exitStatus = 0;
  }

  /**
   * Returns whether a chain of causes has a secret in a message. Stack traces and reports would
   * print it.
   */
  private static boolean hasSecret(@Nullable Throwable cause) {
    return cause != null
        && (!Urls.redact(cause.toString()).equals(cause.toString()) || hasSecret(cause.getCause()));
  }
}
