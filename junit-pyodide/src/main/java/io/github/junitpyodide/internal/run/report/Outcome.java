package io.github.junitpyodide.internal.run.report;

import java.util.Locale;

/** How a test ended. The constants are in the order of the counts in pytest's last line. */
public enum Outcome {
  FAILED,
  PASSED,
  SKIPPED,
  /** The test failed, as its author or the known failures expected. */
  XFAILED,
  /** The test passed, although its author expected it to fail. */
  XPASSED,
  ERROR,
  /** The session had stopped before the test, as with {@code --exitfirst}. */
  NOT_RUN;

  /** Returns whether this outcome fails a run. */
  public boolean isRed() {
    return this == FAILED || this == ERROR;
  }

  /** Returns the nearest of the four outcomes that JUnit XML and every reader of a report know. */
  public Outcome basic() {
    if (this == XFAILED || this == NOT_RUN) {
      return SKIPPED;
    }
    return this == XPASSED ? PASSED : this;
  }

  /** Returns the word for the terminal's counts and the report. It is part of the stored format. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
