package io.github.junitpyodide.internal.run.report;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.testing.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportFilesTest {
  private static final Path VERSION_1 =
      Path.of(System.getProperty("test.root"), "fixtures/reports/version-1.json");

  @TempDir Path directory;

  private static Report of(String id, String cell, Outcome outcome) {
    Report report = new Report();
    report.add(id, List.of(id), cell, ReportEntry.of(outcome, 1, id));
    return report;
  }

  @Test
  void version1IsReadAndWrittenAsItIs() throws IOException {
    ReportDirectory.write(directory, ReportReader.read(VERSION_1));
    assertThat(Json.read(Files.readAllBytes(directory.resolve("report.json"))))
        .isEqualTo(Json.read(Files.readAllBytes(VERSION_1)));
    assertThat(directory.resolve("summary.md"))
        .hasContent(
            """
            ## Pyodide tests

            2 tests in 2 cells: 1 failing, 2 with differences between cells.

            | Cell | Passed | Failed | Errors | Skipped |
            |---|--:|--:|--:|--:|
            | `Pyodide 0.27.8 on NODE` | 1 | 0 | 1 | 0 |
            | `Pyodide 0.29.5 on NODE` | 0 | 1 | 0 | 1 |

            ### Differences between cells

            | Test | `Pyodide 0.27.8 on NODE` | `Pyodide 0.29.5 on NODE` |
            |---|---|---|
            | `GreetTest > waves()` | **error** | **failed** |
            | `GreetTest > strips()` | passed | skipped |

            ### Tests that fail without a patch

            - `patches/0001-Strip-names.patch`: `GreetTest > strips()`

            ### Patches that no test guards

            - `patches/0002-Add-a-farewell.patch`

            ### Failures

            In `Pyodide 0.27.8 on NODE`, `GreetTest > waves()`:

                ImportError: parting
            """);
  }

  @Test
  void anotherEncodingAndUnknownKeysChangeNothing() throws IOException {
    String text = Files.readString(VERSION_1).replace("\"millis\"", "\"new\": [{}], \"millis\"");
    Path saved = Files.writeString(directory.resolve("saved"), text.replace("\n", "\r\n"), UTF_16);
    assertThat(ReportJson.toJson(ReportReader.read(saved)))
        .isEqualTo(ReportJson.toJson(ReportReader.read(VERSION_1)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\": 1 | \"version\": 2 | Use a newer junit-pyodide",
        "\"format\"     | \"x\"          | is no report",
        "\"tests\"      | \"x\"          | has no list of tests",
        "\"results\"    | \"x\"          | no results",
        "\"cell\": 1    | \"cell\": 2    | in none of its cells",
        "\"strips()\"]  | 7]             | wrong type in \"names\"",
        "\"failed\"     | \"flaky\"      | unknown outcome \"flaky\"",
        "]              | ''             | is not JSON"
      })
  void aDamagedReportIsRefused(String from, String to, String message) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("bad.json"), Files.readString(VERSION_1).replace(from, to));
    assertThatThrownBy(() -> ReportReader.read(file))
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll("bad.json", message);
  }

  @Test
  void theOrderOfKeysChangesNothing() throws IOException {
    Map<String, Object> reversed = new TreeMap<>(Comparator.reverseOrder());
    reversed.putAll(ReportJson.toJson(ReportReader.read(VERSION_1)));
    Path file = Files.write(directory.resolve("reversed.json"), Json.write(reversed));
    assertThat(ReportJson.toJson(ReportReader.read(file))).isEqualTo(reversed);
  }

  @Test
  void rowsBelowAGeneratedClassMergeWithThoseOfTheTestCommand() {
    Report merged = ReportReader.read(VERSION_1.resolveSibling("version-1-test-command.json"));
    List<String> names = List.of("tests/test_a.py", "test_each", "test_each[a/b]");
    merged.add(new RowIds().next("", names), names, "other", ReportEntry.of(Outcome.FAILED, 1, ""));
    assertThat(merged.rows())
        .extracting(row -> row.names() + " " + row.results().size())
        .containsExactly("[tests/test_a.py, test_one] 1", names + " 2");
  }

  @Test
  void twoReportsInOneFileAreNotTakenForTheFirst() throws IOException {
    Path file = Files.writeString(directory.resolve("both"), Files.readString(VERSION_1).repeat(2));
    assertThatThrownBy(() -> ReportReader.read(file)).hasMessageContaining("joined with another");
  }

  @ParameterizedTest
  @CsvSource({"SKIPPED,PASSED", "PASSED,FAILED", "SKIPPED,ERROR"})
  void ofTwoResultsTheWeightierStaysInEitherOrder(Outcome lighter, Outcome weightier) {
    for (List<Outcome> order : List.of(List.of(lighter, weightier), List.of(weightier, lighter))) {
      Report merged = new Report();
      order.forEach(outcome -> merged.addAll(of("test", "cell", outcome)));
      assertThat(merged.counts("cell")).containsOnly(Map.entry(weightier.word(), 1));
    }
  }

  @Test
  void cellsAreInTheOrderOfTheirReleases() {
    Report merged = new Report();
    for (String cell : List.of("Pyodide 314.0.8", "Pyodide 0.29.10", "Pyodide 0.29.5")) {
      merged.addAll(of("test", cell, Outcome.PASSED));
    }
    assertThat(merged.cells())
        .containsExactly("Pyodide 0.29.5", "Pyodide 0.29.10", "Pyodide 314.0.8");
  }

  @Test
  void aGuardInOneShardCountsForAll() {
    Report merged = ReportReader.read(VERSION_1);
    Report shard = of("other", "cell", Outcome.PASSED);
    shard.addPatch("patches/0001-Strip-names.patch");
    shard.addGuard("patches/0002-Add-a-farewell.patch", "other");
    merged.addAll(shard);
    assertThat(MarkdownSummary.of(merged)).doesNotContain("no test guards");
  }

  @Test
  void aPatchThatWasNotCheckedKeepsItsReasonUntilAGuardIsFound() throws IOException {
    Report job = of("other", "cell", Outcome.PASSED);
    job.addUncheckedPatch("patches/0001-Strip-names.patch", "it has a guard elsewhere");
    job.addUncheckedPatch("patches/0002-Add-a-farewell.patch", "it needs a build");
    ReportDirectory.write(directory, job);
    Report merged = ReportReader.read(VERSION_1);
    merged.addAll(ReportReader.read(directory.resolve("report.json")));
    assertThat(MarkdownSummary.of(merged))
        .contains("not checked\n\n- `patches/0002-Add-a-farewell.patch`: `it needs a build`\n\n")
        .doesNotContain("no test guards", "elsewhere");
  }

  @Test
  void namesAndOutputStayText() throws IOException {
    String text =
        "</script><!--<img src=x>|`*a*`\n# [b](c) \"the data\" /* page.js */ \u001b\ud800";
    Report report = of(text, text, Outcome.FAILED);
    report.addPatch(text);
    ReportDirectory.write(directory, report);
    assertThat(ReportReader.read(directory.resolve("report.json")).rows())
        .containsExactlyElementsOf(report.rows());

    String page = Files.readString(directory.resolve("index.html"));
    String data = page.split("application/json\">", 2)[1].split("</script>", 2)[0];
    assertThat(data).doesNotContain("<");
    assertThat(Fields.of(Json.read(data.getBytes(UTF_8))).texts("cells")).containsExactly(text);
    assertThat(page).doesNotContain("<img", "http:", "https:", "innerHTML");

    List<String> markdown = Files.readAllLines(directory.resolve("summary.md"));
    assertThat(markdown).contains("    </script><!--<img src=x>|`*a*`");
    assertThat(markdown)
        .filteredOn(line -> !line.startsWith("    "))
        .noneMatch(line -> line.matches(".*(<img|`|\\[b|\\*a).*"))
        .anyMatch(line -> line.startsWith("| <code>&#60;&#47;script&#62;"));
  }

  @Test
  void tenThousandFailuresGiveAShortSummaryWithDifferencesFirst() {
    Report report = new Report();
    ReportEntry red = ReportEntry.of(Outcome.FAILED, 1, "line\n".repeat(100_000));
    for (int test = 0; test < 10_000; test++) {
      ReportEntry other = test == 9_999 ? ReportEntry.of(Outcome.PASSED, 1, "") : red;
      report.add("t" + test, List.of("t" + test), "one", red);
      report.add("t" + test, List.of("t" + test), "two", other);
    }
    assertThat(red.detail()).hasSizeLessThan(20_100).contains("[... cut ...]");
    assertThat(MarkdownSummary.of(report))
        .hasSizeLessThan(100_000)
        .containsSubsequence("Differences", "`t9999`", "Failing wherever", "`t0`", "9949 more");
  }

  @Test
  void theJvmsOfOneBuildShareAReportAndTheNextBuildReplacesIt() throws IOException {
    String fork = "surefirebooter.jar surefire %s-jvmRun%d surefire.tmp";
    long later = Long.MAX_VALUE;
    ReportDirectory.add(
        directory,
        of("a", "c", Outcome.FAILED),
        later,
        false,
        fork.formatted("10-00", 1),
        new Progress());
    ReportDirectory.add(
        directory,
        of("b", "c", Outcome.PASSED),
        later,
        false,
        fork.formatted("10-00", 2),
        new Progress());
    assertThat(ids()).containsExactly("a", "b");
    ReportDirectory.add(
        directory,
        of("c", "c", Outcome.PASSED),
        later,
        false,
        fork.formatted("10-05", 1),
        new Progress());
    assertThat(ids()).containsExactly("c");
    ReportDirectory.add(
        directory, of("d", "c", Outcome.PASSED), later, false, "Main", new Progress());
    ReportDirectory.add(
        directory, of("e", "c", Outcome.PASSED), later, false, "Main", new Progress());
    ReportDirectory.add(
        directory, of("beside", "c", Outcome.PASSED), 0, false, "Main", new Progress());
    assertThat(ids()).containsExactly("e", "beside");
  }

  private List<String> ids() {
    return ReportReader.read(directory.resolve("report.json")).rows().stream()
        .map(Report.Row::id)
        .toList();
  }

  @Test
  void theUsualPlaceIsUnderTheBuildDirectory() throws IOException {
    assertThat(ReportDirectory.usual(directory))
        .isEqualTo(directory.resolve("build/junit-pyodide-report"));
    Files.createFile(directory.resolve("pom.xml"));
    assertThat(ReportDirectory.usual(directory))
        .isEqualTo(directory.resolve("target/junit-pyodide-report"));
  }
}
