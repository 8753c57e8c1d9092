package io.github.junitpyodide.internal.run.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.run.report.Report.Row;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the report as one page that holds its style, script and data. The script shows users' text
 * only in text nodes, so that it cannot become markup.
 */
final class HtmlPage {
  private HtmlPage() {}

  static void write(Report report, OutputStream out) throws IOException {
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
    String[] aroundData =
        Resources.text("run/report/page.html")
            .replace("/* page.css */", Resources.text("run/report/page.css"))
            .replace("/* page.js */", Resources.text("run/report/page.js"))
            .split("\"the data\"", 2);
    out.write(aroundData[0].getBytes(UTF_8));
    Json.write(data, new ScriptEscaper(out));
    out.write(aroundData[1].getBytes(UTF_8));
  }

  /** Escapes "<" in JSON, so that no text can end the script element that holds it. */
  private static final class ScriptEscaper extends FilterOutputStream {
    private static final byte[] LESS_THAN = "\\u003c".getBytes(UTF_8);

    ScriptEscaper(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      int start = offset;
      for (int at = offset; at < offset + length; at++) {
        if (bytes[at] == '<') {
          out.write(bytes, start, at - start);
          out.write(LESS_THAN);
          start = at + 1;
        }
      }
      out.write(bytes, start, offset + length - start);
    }

    @Override
    public void write(int next) throws IOException {
      write(new byte[] {(byte) next}, 0, 1);
    }
  }
}
