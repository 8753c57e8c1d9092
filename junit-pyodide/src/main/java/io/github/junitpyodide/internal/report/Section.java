package io.github.junitpyodide.internal.report;

import io.github.junitpyodide.internal.report.Report.Row;
import java.util.ArrayList;
import java.util.List;

/** Rows that belong together, in the order in which a reader needs them. */
record Section(String title, List<Row> rows, boolean needsAttention) {

  /** Those that have rows. */
  static List<Section> of(Report report) {
    boolean isMatrix = report.cells().size() > 1;
    List<Row> differing = new ArrayList<>();
    List<Row> skippedInPart = new ArrayList<>();
    List<Row> failing = new ArrayList<>();
    List<Row> others = new ArrayList<>();
    for (Row row : report.rows()) {
      if (row.differs()) {
        (row.isRed() ? differing : skippedInPart).add(row);
      } else {
        (row.isRed() ? failing : others).add(row);
      }
    }
    differing.addAll(skippedInPart);
    List<Section> sections =
        new ArrayList<>(
            List.of(
                new Section("Differences between cells", differing, true),
                new Section(isMatrix ? "Failing wherever they ran" : "Failing", failing, true),
                new Section(
                    isMatrix ? "Passed or skipped alike" : "Passed or skipped", others, false)));
    sections.removeIf(section -> section.rows().isEmpty());
    return sections;
  }
}
