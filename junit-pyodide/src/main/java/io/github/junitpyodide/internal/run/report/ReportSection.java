package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.internal.run.report.Report.Row;
import java.util.ArrayList;
import java.util.List;

/** Rows that belong together, in the order in which a reader needs them. */
record ReportSection(String title, List<Row> rows, boolean needsAttention) {

  /** Returns the sections of a report that have any rows. */
  static List<ReportSection> of(Report report) {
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
    List<ReportSection> sections =
        new ArrayList<>(
            List.of(
                new ReportSection("Differences between cells", differing, true),
                new ReportSection(
                    isMatrix ? "Failing wherever they ran" : "Failing", failing, true),
                new ReportSection(
                    isMatrix ? "Passed or skipped alike" : "Passed or skipped", others, false)));
    sections.removeIf(section -> section.rows().isEmpty());
    return sections;
  }
}
