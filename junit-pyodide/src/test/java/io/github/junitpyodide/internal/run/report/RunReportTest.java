package io.github.junitpyodide.internal.run.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.RunReport.ReportNode;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.testing.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunReportTest {
  private static final ReportEntry PASSED = ReportEntry.of(Outcome.PASSED, 1, "");

  private final RunReport builder = new RunReport();

  @Test
  void aTestHasOneRowForAllOfItsCells() {
    for (String cell : List.of("one", "two")) {
      ReportNode type = builder.root(cell).child(List.of("a.B"), "B");
      type.child(List.of("x/y"), "shown").add(PASSED, null);
    }
    assertThat(builder.build().rows())
        .containsExactly(
            new Report.Row(
                "/a.B/x%2Fy", List.of("B", "shown"), Map.of("one", PASSED, "two", PASSED)));
  }

  @Test
  void testsWithTheSameKeyGetRowsOfTheirOwn() {
    ReportNode root = builder.root("cell");
    root.child(List.of("same"), "first").add(PASSED, null);
    root.child(List.of("same"), "second").add(PASSED, null);
    assertThat(builder.build().rows())
        .extracting(Report.Row::id)
        .containsExactly("/same", "/same%2.");
  }

  @Test
  void aRenamedTestKeepsItsIdItsCommandAndItsPatch() {
    ReportNode file = builder.root("cell").child(List.of("m"), "m").child(List.of("a.py"), "a.py");
    ReportNode test = file.child(List.of("t"), "t");
    Rerun rerun = new Rerun("run {test}", "a.py::t");
    test.renamed(2, "a.py::t").add(PASSED, rerun);
    test.guards("fix.patch");
    Report report = builder.build();
    assertThat(report.namesOf("/m/a.py/t")).containsExactly("m", "a.py::t");
    assertThat(report.rows()).extracting(report::rerunOf).containsExactly(rerun);
    assertThat(report.patches()).containsOnly(Map.entry("fix.patch", Set.of("/m/a.py/t")));
  }

  @ParameterizedTest
  @CsvSource({
    "PASSED,,passed,",
    "FAILED,ASSERTION,failed,",
    "ERROR,SETUP,error,",
    "SKIPPED,SKIP,skipped,",
    "XFAILED,SKIP,skipped,xfailed",
    "XPASSED,,passed,xpassed",
    "NOT_RUN,SKIP,skipped,not run",
    "ERROR,CRASH,error,crashed",
    "FAILED,CRASH,failed,crashed",
    "ERROR,LIMIT,error,timed out"
  })
  void aResultIsStoredInTheWordsOfVersion1(
      Outcome outcome,
      @Nullable FailureKind kind,
      String stored,
      @Nullable String mark,
      @TempDir Path directory)
      throws IOException {
    builder.root("cell").child(List.of("t"), "t").add(ReportEntry.of(outcome, kind, 1, ""), null);
    byte[] json = Json.write(ReportJson.toJson(builder.build()));
    Fields result = Fields.of(Json.read(json)).objects("tests").get(0).objects("results").get(0);
    assertThat(result.text("outcome")).isEqualTo(stored);
    assertThat(json)
        .asString()
        .containsPattern(mark == null ? "\"millis\":1}" : "\"mark\":\"" + mark + "\"");

    Report read = ReportReader.read(Files.write(directory.resolve("report.json"), json));
    assertThat(Json.write(ReportJson.toJson(read))).isEqualTo(json);
    assertThat(read.counts("cell")).containsOnlyKeys(outcome.word());
  }

  @Test
  void anExpectedFailureDoesNotDifferFromASkip() {
    for (Outcome outcome : List.of(Outcome.SKIPPED, Outcome.XFAILED)) {
      builder
          .root(outcome.word())
          .child(List.of("t"), "t")
          .add(ReportEntry.of(outcome, 1, ""), null);
    }
    assertThat(builder.build().summary()).endsWith("0 with differences between cells.");
  }
}
