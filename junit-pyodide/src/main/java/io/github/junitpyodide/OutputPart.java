package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/**
 * A piece of a run's output or input.
 *
 * @param text the part's text, in which a byte that is not UTF-8 appears as an escape such as
 *     {@code \xff}
 */
@API(status = STABLE, since = "0.1")
public record OutputPart(Kind kind, String text) {

  /** Where a part comes from. */
  @API(status = STABLE, since = "0.1")
  public enum Kind {
    /** Standard output. */
    STDOUT,
    /** Standard error. */
    STDERR,
    /** The prompt of {@code input}, which is also part of standard output. */
    INPUT_PROMPT,
    /** The line that {@code input} returned. */
    INPUT,
    /** The exception that ended the run. */
    TRACEBACK,
    /** The error for source that could not be compiled. */
    SYNTAX_ERROR
  }
}
