package io.github.junitpyodide.internal.run.report;

import java.util.Locale;

/** How a test ended in a cell. Of two results for one test and cell, the later constant wins. */
public enum Outcome {
  SKIPPED,
  PASSED,
  FAILED,
  ERROR;

  /** Whether it fails a build. */
  public boolean isRed() {
    return this == FAILED || this == ERROR;
  }

  /** The word in the reports. It is part of the stored format. */
  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
