package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.internal.run.report.XmlSuite.XmlCase;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A report of Java classes as JUnit XML, in which no two cases have the same class and name. */
final class ReportXml {
  private ReportXml() {}

  /** Returns the XML document, which has one suite for each cell. */
  static byte[] of(Report report) throws IOException {
    return XmlSuite.document(report.cells().stream().map(cell -> suite(report, cell)).toList());
  }

  private static XmlSuite suite(Report report, String cell) {
    List<XmlCase> cases = new ArrayList<>();
    Map<List<String>, Integer> seen = new HashMap<>();
    for (Report.Row row : report.rows()) {
      ReportEntry result = row.results().get(cell);
      if (result == null) {
        continue;
      }
      String className = RowIds.firstName(row.id());
      List<String> names = row.names();
      // A class that has failed by itself has no further name.
      String name = String.join(" > ", names.size() > 1 ? names.subList(1, names.size()) : names);
      int count = seen.merge(List.of(className, name), 1, Integer::sum);
      cases.add(
          new XmlCase(
              className,
              name + (count > 1 ? " #" + count : "") + " [" + cell + "]",
              Duration.ofMillis(result.millis()),
              result.outcome().basic(),
              result.label(),
              result.detail().lines().findFirst().orElse(""),
              result.detail()));
    }
    return new XmlSuite(cell, cases);
  }
}
