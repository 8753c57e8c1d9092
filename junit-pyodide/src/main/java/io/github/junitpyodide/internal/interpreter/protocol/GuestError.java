package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Python exception, or a test's failure or skip that came without an exception.
 *
 * @param types the names of the exception's class and of its base classes; never empty
 * @param frames the traceback, with the innermost frame first
 * @param group the members of an exception group
 * @param explicitCause whether the cause comes from {@code raise ... from}
 * @param outsideTest whether the error comes from a suite's collection, set-up or tear-down
 * @param expectedFailure whether a skip stands for a failure that the test's author expects
 * @param rendering pytest's text for the error, if the request has named a terminal
 */
public record GuestError(
    ErrorKind kind,
    List<String> types,
    String message,
    List<String> notes,
    List<CodeLocation> frames,
    @Nullable SyntaxLocation syntax,
    @Nullable HintKind hint,
    @Nullable AssertExplanation explanation,
    List<GuestError> group,
    @Nullable GuestError cause,
    boolean explicitCause,
    boolean outsideTest,
    boolean expectedFailure,
    @Nullable Rendering rendering) {
  /** The kind of an error, which decides the Java exception that stands for it. */
  public enum ErrorKind {
    ERROR,
    ASSERTION,
    SKIP,
    LIMIT,
    /** The guest refuses a body or a suite as it is written. */
    SETUP,
    /** The guest refuses a value that cannot be converted exactly. */
    VALUE,
    /** The guest refuses to bind a module that lacks a member. */
    BINDING;

    /** Returns whether the error was raised by this library rather than by the user's code. */
    public boolean isRefusal() {
      return this == SETUP || this == VALUE || this == BINDING;
    }
  }

  /** The remedy to suggest, as {@code _hints.py} chooses it. */
  public enum HintKind {
    UNTERMINATED_STRING,
    MISSING_STANDARD_MODULE,
    MISSING_MODULE,
    MISSING_FILE,
    MISSING_TESTS,
    MISSING_PLUGIN,
    MISSING_VARIABLE,
    NO_THREADS,
    FAILED_IMPORT,
    EXIT,
    CANNOT_BLOCK
  }

  /** Where a syntax error is. Columns count from 1, and 0 means that the column is unknown. */
  public record SyntaxLocation(CodeLocation location, int column) {}

  /** What is known about a failed assertion. The headline may be empty. */
  public record AssertExplanation(
      String headline, List<String> details, @Nullable ComparedValues compared) {}

  /** The sides of a failed {@code ==}, for an IDE's diff. */
  public record ComparedValues(String expected, String actual) {}
}
