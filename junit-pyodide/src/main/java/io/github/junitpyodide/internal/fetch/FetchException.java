package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.support.Urls;

/** One source could not supply something. The message says why, and the caller may try another. */
public final class FetchException extends Exception {
  private static final long serialVersionUID = 1L;

  /** Creates the exception; credentials in URLs are hidden. */
  public FetchException(String reason) {
    super(Urls.redact(reason));
  }

  FetchException(String reason, Throwable cause) {
    super(Urls.redact(reason), cause);
  }
}
