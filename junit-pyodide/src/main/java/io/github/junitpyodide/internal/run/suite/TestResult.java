package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.report.OutcomeMark;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.opentest4j.TestAbortedException;

/**
 * How a test of a suite has ended. The terminal, the XML and the report all count its status.
 *
 * @param id as its runner names it, such as pytest's node id
 * @param names its path in the tree of files, classes and functions
 * @param failure none if it has passed, and a {@link TestAbortedException} if it was skipped
 * @param renderings pytest's text for each part of the failure; none if it has not rendered them
 *     all
 */
public record TestResult(
    String id,
    List<String> names,
    Status status,
    Duration duration,
    Optional<Throwable> failure,
    OutcomeMark mark,
    List<Rendering> renderings) {
  private static final String SESSION = "session";

  /** An outcome as pytest names it. */
  public enum Status {
    FAILED,
    PASSED,
    SKIPPED,
    XFAILED,
    ERROR;

    /**
     * A crash and a limit, which pytest does not know, are errors.
     *
     * @param outsideTest whether the failure comes from collection, set-up or tear-down
     */
    static Status of(Optional<Throwable> failure, boolean outsideTest) {
      Throwable thrown = failure.orElse(null);
      if (thrown == null) {
        return PASSED;
      } else if (thrown instanceof TestAbortedException) {
        return SKIPPED;
      }
      return !outsideTest && (thrown instanceof AssertionError || thrown instanceof PythonException)
          ? FAILED
          : ERROR;
    }

    /** Whether it fails the run. */
    public boolean isRed() {
      return this == FAILED || this == ERROR;
    }
  }

  /** With the mark that follows from the status and the failure, and no text of pytest. */
  public TestResult(
      String id,
      List<String> names,
      Status status,
      Duration duration,
      Optional<Throwable> failure) {
    this(
        id,
        names,
        status,
        duration,
        failure,
        status == Status.XFAILED ? OutcomeMark.XFAILED : OutcomeMark.of(failure.orElse(null)),
        List.of());
  }

  /** For a failure or skip of a whole session. */
  public static TestResult ofSession(Throwable reason) {
    Optional<Throwable> failure = Optional.of(reason);
    return new TestResult(
        SESSION, List.of(SESSION), Status.of(failure, true), Duration.ZERO, failure);
  }

  /** The same for one session of several, such as a recipe's. */
  public static TestResult ofSession(String id, Throwable reason) {
    Optional<Throwable> failure = Optional.of(reason);
    return new TestResult(
        id, List.of(SESSION, id), Status.of(failure, true), Duration.ZERO, failure);
  }

  /** Whether it belongs to a whole session, and to none of its tests. */
  public boolean isOfSession() {
    return names.equals(List.of(SESSION)) || names.equals(List.of(SESSION, id));
  }

  /** Its status as a report stores it. */
  public Outcome outcome() {
    return switch (status) {
      case PASSED -> Outcome.PASSED;
      case FAILED -> Outcome.FAILED;
      case ERROR -> Outcome.ERROR;
      case SKIPPED, XFAILED -> Outcome.SKIPPED;
    };
  }

  TestResult marked(OutcomeMark other) {
    return new TestResult(id, names, status, duration, failure, other, renderings);
  }

  TestResult rendered(List<Rendering> texts) {
    return new TestResult(id, names, status, duration, failure, mark, texts);
  }

  /** The same test with another outcome. */
  public TestResult with(Status other, Throwable reason) {
    return new TestResult(id, names, other, duration, Optional.of(reason));
  }
}
