package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one test in one cell.
 *
 * @param failure the kind of its failure. A stored report keeps this only for a crash or a limit
 * @param detail why the test was skipped, or its failure with the traceback
 */
public record ReportEntry(
    Outcome outcome, @Nullable FailureKind failure, long millis, String detail) {
  /** The number of characters above which a detail loses its middle. */
  public static final int LONGEST_DETAIL = 20_000;

  private static final String CRASHED = "crashed";
  private static final String TIMED_OUT = "timed out";

  /** Of two results for one test and cell, the report keeps the one that is later in this list. */
  private static final List<Outcome> BY_WEIGHT =
      List.of(Outcome.SKIPPED, Outcome.PASSED, Outcome.FAILED, Outcome.ERROR);

  /** Returns an entry whose kind of failure is unknown. A long detail is cut. */
  public static ReportEntry of(Outcome outcome, long millis, String detail) {
    return of(outcome, null, millis, detail);
  }

  /** Returns an entry, in which a long detail is cut. */
  public static ReportEntry of(
      Outcome outcome, @Nullable FailureKind failure, long millis, String detail) {
    return new ReportEntry(outcome, failure, millis, cut(detail));
  }

  /** Returns the entry that a stored result stands for. A mark of a later release is ignored. */
  static ReportEntry stored(Outcome basic, String mark, long millis, String detail) {
    if (mark.equals(CRASHED) || mark.equals(TIMED_OUT)) {
      FailureKind failure = mark.equals(CRASHED) ? FailureKind.CRASH : FailureKind.LIMIT;
      return new ReportEntry(basic, failure, millis, detail);
    }
    for (Outcome outcome : Outcome.values()) {
      if (outcome.basic() == basic && outcome.word().equals(mark)) {
        return new ReportEntry(outcome, null, millis, detail);
      }
    }
    return new ReportEntry(basic, null, millis, detail);
  }

  /** Returns the word that shows the result. It is stored as the mark, unless it is the outcome. */
  String label() {
    if (failure == null) {
      return outcome.word();
    }
    return switch (failure) {
      case CRASH -> CRASHED;
      case LIMIT -> TIMED_OUT;
      default -> outcome.word();
    };
  }

  /** Returns whether this result replaces another one of the same test and cell. */
  boolean outweighs(ReportEntry other) {
    return BY_WEIGHT.indexOf(outcome.basic()) > BY_WEIGHT.indexOf(other.outcome.basic());
  }

  /** Returns the text without its middle if it is longer than {@link #LONGEST_DETAIL}. */
  public static String cut(String text) {
    int half = LONGEST_DETAIL / 2;
    return text.length() <= LONGEST_DETAIL
        ? text
        : text.substring(0, half) + "\n[... cut ...]\n" + text.substring(text.length() - half);
  }
}
