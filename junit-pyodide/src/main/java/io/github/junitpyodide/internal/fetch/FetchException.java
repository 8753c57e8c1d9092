package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.support.Urls;
import org.jspecify.annotations.Nullable;

/** One source could not supply something. The message says why, and the caller may try another. */
public final class FetchException extends Exception {
  private static final long serialVersionUID = 1L;

  /** That of the program that failed; 0 if none did. */
  final int exitStatus;

  /** Credentials in URLs are hidden. */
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

  /** Stack traces and reports print the messages of causes too. */
  private static boolean hasSecret(@Nullable Throwable cause) {
    return cause != null
        && (!Urls.redact(cause.toString()).equals(cause.toString()) || hasSecret(cause.getCause()));
  }
}
