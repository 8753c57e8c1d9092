package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.cli.Screen.Style;
import io.github.junitpyodide.internal.run.RunInterruptedException;
import io.github.junitpyodide.internal.run.report.OutcomeMark;
import io.github.junitpyodide.internal.run.suite.TestResult;

/** How the terminal shows and counts a result, in the order of pytest's last line. */
enum ResultKind {
  FAILED('F', 'f', "FAILED", "failed", Style.RED),
  PASSED('.', 'p', "PASSED", "passed", Style.GREEN),
  SKIPPED('s', 's', "SKIPPED", "skipped", Style.YELLOW),
  XFAILED('x', 'x', "XFAIL", "xfailed", Style.YELLOW),
  XPASSED('X', 'X', "XPASS", "xpassed", Style.YELLOW),
  ERROR('E', 'E', "ERROR", "error", Style.RED),
  NOT_RUN(' ', ' ', "NOT RUN", "not run", Style.YELLOW);

  final char letter;

  /** The character of {@code -r} that lists it in the short summary. */
  final char reportChar;

  final String word;
  final Style style;
  private final String counted;

  ResultKind(char letter, char reportChar, String word, String counted, Style style) {
    this.letter = letter;
    this.reportChar = reportChar;
    this.word = word;
    this.counted = counted;
    this.style = style;
  }

  static ResultKind of(TestResult result) {
    return switch (result.status()) {
      case FAILED -> FAILED;
      case ERROR -> ERROR;
      case XFAILED -> XFAILED;
      case PASSED -> result.mark() == OutcomeMark.XPASSED ? XPASSED : PASSED;
      case SKIPPED -> result.mark() == OutcomeMark.NOT_RUN ? NOT_RUN : SKIPPED;
    };
  }

  /** Whether the user has stopped the run in this test or session. */
  static boolean isInterrupt(TestResult result) {
    return result.failure().orElse(null) instanceof RunInterruptedException;
  }

  /** Such as {@code 2 errors}. */
  String count(long count) {
    return count + " " + counted + (this == ERROR && count > 1 ? "s" : "");
  }
}
