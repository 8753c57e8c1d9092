package io.github.junitpyodide.internal.run.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class ReportProperties {
  @Property(seed = "1", tries = 200)
  void anyTextSurvivesTheFileAndKeepsTheSummarysLines(
      @ForAll @Size(min = 1, max = 3) List<@StringLength(max = 20) String> names,
      @ForAll @StringLength(max = 20) String cell,
      @ForAll @StringLength(max = 50) String detail,
      @ForAll Outcome outcome)
      throws IOException {
    Report report = new Report();
    report.add("/" + names, names, cell, ReportEntry.of(outcome.basic(), 1, detail));
    report.addGuard(detail, "/" + names);
    Path file =
        Files.write(
            Path.of("target", "report-property.json"), Json.write(ReportJson.toJson(report)));
    assertThat(ReportJson.toJson(ReportReader.read(file))).isEqualTo(ReportJson.toJson(report));
    assertThat(MarkdownSummary.of(report).lines())
        .filteredOn(line -> line.startsWith("|"))
        .hasSize(outcome.isRed() ? 6 : 3)
        .allMatch(line -> List.of(4, 7).contains(line.split("\\|", -1).length));
  }
}
