package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import org.apiguardian.api.API;

/**
 * A piece of a run's output or input.
 *
 * @param text a byte that is not UTF-8 appears in it as an escape, such as {@code \xff}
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
    /** What {@code input} returned. */
    INPUT,
    /** The exception that ended the run. */
    TRACEBACK,
    /** The source could not be compiled. */
    SYNTAX_ERROR
  }
}
