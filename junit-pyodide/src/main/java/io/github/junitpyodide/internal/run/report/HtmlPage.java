package io.github.junitpyodide.internal.run.report;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.junitpyodide.internal.run.report.Report.Row;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * One page with its style, script and data. The script makes text nodes of all that users wrote.
 */
final class HtmlPage {
  private HtmlPage() {}

  static String of(Report report) {
    IdentityHashMap<Row, Integer> numbers = new IdentityHashMap<>();
    for (Row row : report.rows()) {
      numbers.put(row, numbers.size());
    }
    List<Object> sections = new ArrayList<>();
    for (ReportSection section : ReportSection.of(report)) {
      sections.add(
          ReportJson.object(
              "title",
              section.title(),
              "rows",
              section.rows().stream().map(numbers::get).toList()));
    }
    Map<String, Object> data = ReportJson.toJson(report);
    data.put("summary", report.summary());
    data.put("sections", sections);
    // The data comes last, so that nothing in it is taken for a marker.
    return Resources.text("run/report/page.html")
        .replace("/* page.css */", Resources.text("run/report/page.css"))
        .replace("/* page.js */", Resources.text("run/report/page.js"))
        .replace("\"the data\"", new String(Json.write(data), US_ASCII).replace("<", "\\u003c"));
  }
}
