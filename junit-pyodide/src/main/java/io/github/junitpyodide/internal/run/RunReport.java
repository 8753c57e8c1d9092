package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.interpreter.PackageLog;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.run.report.Report;
import io.github.junitpyodide.internal.run.report.ReportDirectory;
import io.github.junitpyodide.internal.run.report.ReportEntry;
import io.github.junitpyodide.internal.run.report.ReportPackage;
import io.github.junitpyodide.internal.run.report.Rerun;
import io.github.junitpyodide.internal.run.report.RowIds;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Writes the report of a run, where the configuration says. */
public final class RunReport {
  private RunReport() {}

  /**
   * The report of a suite's results, and of any runs without its patches.
   *
   * @param rerunCommand as {@link Rerun#command}
   */
  public static Report of(
      List<CellResults> cells, List<PatchVerdict> verdicts, String rerunCommand) {
    IdentityHashMap<TestResult, String> rowIds = new IdentityHashMap<>();
    Report report = new Report();
    for (CellResults cell : cells) {
      RowIds ids = new RowIds();
      for (TestResult result : cell.results()) {
        String id = ids.next("", result.names());
        rowIds.put(result, id);
        report.add(id, List.of(result.id()), cell.cell().name(), entryOf(result));
        if (!result.isOfSession()) {
          report.addRerun(id, new Rerun(rerunCommand, result.id()));
        }
      }
      addInputs(report, cell.cell());
    }
    for (PatchVerdict verdict : verdicts) {
      for (TestResult guard : verdict.guards()) {
        report.addGuard(verdict.patch(), Objects.requireNonNull(rowIds.get(guard)));
      }
      if (!verdict.reason().isEmpty()) {
        report.addUncheckedPatch(verdict.patch(), verdict.reason());
      }
    }
    return report;
  }

  private static ReportEntry entryOf(TestResult result) {
    String headline = FailureText.headline(result);
    String explanation = FailureText.explanation(result);
    String detail = explanation.startsWith(headline) ? explanation : headline + "\n" + explanation;
    return ReportEntry.of(result.outcome(), result.duration().toMillis(), detail)
        .with(result.outcome(), result.mark());
  }

  /** Adds the release, patches and packages that a cell has run with. */
  public static void addInputs(Report report, Cell cell) {
    try {
      Target target = cell.release().target();
      report.describeCell(cell.name(), target.python(), target.emscripten());
    } catch (PyodideSetupException reportedByItsTests) {
      // The cell keeps the name that the user wrote.
    }
    for (Path patch : cell.patchFilesIfFound()) {
      report.addPatch(nameOf(patch));
    }
    for (PackageLog.LoggedPackage each : cell.packages()) {
      report.addPackage(
          new ReportPackage(
              cell.name(),
              each.name(),
              each.version(),
              each.fileName(),
              each.sha256(),
              each.provenance().kind().word(),
              each.provenance().location(),
              cell.isUnderTest(each.name())));
    }
  }

  /**
   * A report that cannot be written is a warning, so that it never changes a run's outcome.
   *
   * @param since when the run began, in milliseconds since the epoch
   * @param withXml whether to write the results as JUnit XML too
   */
  public static void write(
      Report report,
      Configuration configuration,
      Path workingDirectory,
      long since,
      boolean withXml) {
    try {
      Path directory =
          configuration
              .path("report.dir")
              .map(workingDirectory::resolve)
              .orElseGet(() -> ReportDirectory.usual(workingDirectory));
      Progress.sayOnce("Report: " + ReportDirectory.add(directory, report, since, withXml).toUri());
    } catch (IOException | PyodideSetupException e) {
      Progress.say(
          "Warning: the report cannot be written ("
              + e
              + "). Set junit.pyodide.report.dir to a directory that you can write to.");
    }
  }

  /** A patch's name, which is the same in every job of a build. */
  public static String nameOf(Path patch) {
    Path here = Path.of("").toAbsolutePath();
    Path above = here.getParent() == null ? here : here.getParent();
    int depth = patch.getNameCount();
    Path name =
        patch.startsWith(above)
            ? here.relativize(patch)
            : patch.subpath(Math.max(0, depth - 3), depth);
    return name.toString().replace(File.separatorChar, '/');
  }
}
