package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.run.report.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How a test of a suite has ended. The terminal, JUnit, the XML and the report all show this value.
 *
 * @param id the runner's name for the test, such as pytest's node id
 * @param names the test's path in the tree of files, classes and functions
 * @param failure why the test failed or was skipped. It is empty for a pass
 * @param renderings pytest's text for each part of the failure. It is empty unless pytest has
 *     rendered every part
 */
public record TestResult(
    ResultSubject subject,
    String id,
    List<String> names,
    Outcome outcome,
    Duration duration,
    Optional<Failure> failure,
    List<Rendering> renderings) {
  private static final String SESSION = "session";

  /** What a result is about. */
  public enum ResultSubject {
    /** A test, or a file or class that could not be collected. */
    TEST,
    /** The import of a module that a recipe lists. */
    IMPORT,
    /** A whole session, which failed or was skipped outside its tests. */
    SESSION
  }

  /** Returns the result of a session that failed or was skipped as a whole. */
  public static TestResult ofSession(Failure reason) {
    return ofSession(SESSION, List.of(SESSION), reason);
  }

  /** Returns the same for one of several sessions, such as that of a recipe. */
  public static TestResult ofSession(String id, Failure reason) {
    return ofSession(id, List.of(SESSION, id), reason);
  }

  private static TestResult ofSession(String id, List<String> names, Failure reason) {
    Optional<Failure> failure = Optional.of(reason);
    return new TestResult(
        ResultSubject.SESSION,
        id,
        names,
        outcomeOf(failure, true),
        Duration.ZERO,
        failure,
        List.of());
  }

  /**
   * Returns the outcome as pytest would count it. Crashes and limits, which pytest does not know,
   * are errors.
   *
   * @param outsideTest whether the failure comes from collection, set-up or tear-down
   */
  static Outcome outcomeOf(Optional<Failure> failure, boolean outsideTest) {
    if (failure.isEmpty()) {
      return Outcome.PASSED;
    }
    return switch (failure.get().kind()) {
      case SKIP -> Outcome.SKIPPED;
      case ASSERTION, EXCEPTION -> outsideTest ? Outcome.ERROR : Outcome.FAILED;
      default -> Outcome.ERROR;
    };
  }

  /** Returns whether the result belongs to a whole session, and to none of its tests. */
  public boolean isOfSession() {
    return subject == ResultSubject.SESSION;
  }

  /** Returns whether the test has a failure of this kind. */
  public boolean hasFailure(FailureKind kind) {
    return failure.isPresent() && failure.get().kind() == kind;
  }

  TestResult rendered(List<Rendering> texts) {
    return new TestResult(subject, id, names, outcome, duration, failure, texts);
  }

  /** Returns this result with another outcome, and without pytest's text. */
  TestResult with(Outcome other) {
    return new TestResult(subject, id, names, other, duration, failure, List.of());
  }

  /** Returns this result with another outcome and failure, and without pytest's text. */
  public TestResult with(Outcome other, Failure reason) {
    return new TestResult(subject, id, names, other, duration, Optional.of(reason), List.of());
  }
}
