package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.protocol.SessionSummary;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What pytest prints between the failures and the short summary, for all sessions of a suite.
 *
 * @param warnings the paragraphs of the warnings summary
 * @param sections the other sections, such as durations and coverage
 */
public record ClosingNotes(List<String> warnings, int warningCount, List<String> sections) {
  /** The notes of a job in which pytest has not started. */
  public static final ClosingNotes NONE = new ClosingNotes(List.of(), 0, List.of());

  /** Joins the summaries of several sessions. What they repeat is kept once. */
  static ClosingNotes of(List<SessionSummary> sessions) {
    Set<String> warnings = new LinkedHashSet<>();
    Set<String> sections = new LinkedHashSet<>();
    int beforeTests = 0;
    int ofTests = 0;
    for (SessionSummary session : sessions) {
      warnings.addAll(session.warnings());
      sections.addAll(session.notes());
      beforeTests = Math.max(beforeTests, session.warningsBeforeTests());
      ofTests += session.warningsOfTests();
    }
    return new ClosingNotes(List.copyOf(warnings), beforeTests + ofTests, List.copyOf(sections));
  }
}
