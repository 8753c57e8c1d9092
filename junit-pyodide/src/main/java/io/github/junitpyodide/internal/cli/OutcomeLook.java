package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.cli.Screen.Style;
import io.github.junitpyodide.internal.run.report.Outcome;

/**
 * How the terminal shows an {@link Outcome}.
 *
 * @param letter its character in the line of progress
 * @param reportChar the character of pytest's {@code -r} that lists it in the short summary
 * @param word its name in the verbose progress and in the short summary
 */
record OutcomeLook(char letter, char reportChar, String word, Style style) {

  static OutcomeLook of(Outcome outcome) {
    return switch (outcome) {
      case FAILED -> new OutcomeLook('F', 'f', "FAILED", Style.RED);
      case PASSED -> new OutcomeLook('.', 'p', "PASSED", Style.GREEN);
      case SKIPPED -> new OutcomeLook('s', 's', "SKIPPED", Style.YELLOW);
      case XFAILED -> new OutcomeLook('x', 'x', "XFAIL", Style.YELLOW);
      case XPASSED -> new OutcomeLook('X', 'X', "XPASS", Style.YELLOW);
      case ERROR -> new OutcomeLook('E', 'E', "ERROR", Style.RED);
      case NOT_RUN -> new OutcomeLook(' ', ' ', "NOT RUN", Style.YELLOW);
    };
  }
}
