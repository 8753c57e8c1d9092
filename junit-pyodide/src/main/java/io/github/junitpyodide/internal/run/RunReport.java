package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.plan.PackageLog;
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
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Builds and writes the report of a run, for the command line and for JUnit. */
public final class RunReport {
  private final Report report = new Report();

  /**
   * A place in the tree of tests, in one cell. It becomes a row of the report if it gets a result.
   */
  public final class ReportNode {
    private final String id;
    private final List<String> names;
    private final String cell;
    private final RowIds idsOfChildren = new RowIds();

    private ReportNode(String id, List<String> names, String cell) {
      this.id = id;
      this.names = names;
      this.cell = cell;
    }

    /**
     * Returns a new node below this one.
     *
     * @param keys the path to the child, which must be the same in every cell, job and shard
     * @param name the name that the report shows after the names of this node
     */
    public ReportNode child(List<String> keys, String name) {
      return new ReportNode(idsOfChildren.next(id, keys), namesWith(0, name), cell);
    }

    /** Returns this node in a cell, and notes what that cell has run with. */
    public ReportNode in(Cell other) {
      addInputs(other);
      return new ReportNode(id, names, other.name());
    }

    /** Returns this node with its last {@code count} names replaced by one name. */
    public ReportNode renamed(int count, String name) {
      return new ReportNode(id, namesWith(count, name), cell);
    }

    private List<String> namesWith(int dropped, String last) {
      List<String> all = new ArrayList<>(names.subList(0, Math.max(0, names.size() - dropped)));
      all.add(last);
      return all;
    }

    /** Gives the node its result, and the command that runs its test again if there is one. */
    public void add(ReportEntry result, @Nullable Rerun rerun) {
      report.add(id, names, cell, result);
      if (rerun != null) {
        report.addRerun(id, rerun);
      }
    }

    /** Notes that the node's test fails without the patch of this name, and passes with it. */
    public void guards(String patch) {
      report.addGuard(patch, id);
    }
  }

  /** Returns the top of a tree of tests. Results outside any cell go into the named column. */
  public ReportNode root(String column) {
    return new ReportNode("", List.of(), column);
  }

  /** Returns all that has been added so far. */
  public Report build() {
    return report;
  }

  /**
   * Returns the report of the command line's results, and of any runs without a patch.
   *
   * @param rerunCommand the {@link Rerun#command} for every test
   */
  public static Report of(
      List<CellResults> cells, List<PatchVerdict> verdicts, String rerunCommand) {
    RunReport builder = new RunReport();
    IdentityHashMap<TestResult, ReportNode> nodes = new IdentityHashMap<>();
    for (CellResults cell : cells) {
      ReportNode root = builder.root("").in(cell.cell());
      for (TestResult result : cell.results()) {
        ReportNode node = root.child(result.names(), result.id());
        node.add(
            entryOf(result), result.isOfSession() ? null : new Rerun(rerunCommand, result.id()));
        nodes.put(result, node);
      }
    }
    for (PatchVerdict verdict : verdicts) {
      for (TestResult guard : verdict.guards()) {
        Objects.requireNonNull(nodes.get(guard)).guards(verdict.patch());
      }
      if (!verdict.reason().isEmpty()) {
        builder.report.addUncheckedPatch(verdict.patch(), verdict.reason());
      }
    }
    return builder.build();
  }

  private static ReportEntry entryOf(TestResult result) {
    String headline = FailureText.headline(result);
    String explanation = FailureText.explanation(result);
    String detail = explanation.startsWith(headline) ? explanation : headline + "\n" + explanation;
    return entryOf(result, result.duration().toMillis(), detail);
  }

  /** Returns the entry for a suite's test, with the time and text that its front end shows. */
  public static ReportEntry entryOf(TestResult result, long millis, String detail) {
    FailureKind kind = result.failure().isPresent() ? result.failure().get().kind() : null;
    return ReportEntry.of(result.outcome(), kind, millis, detail);
  }

  /** Adds the release, patches and packages that a cell has run with. */
  private void addInputs(Cell cell) {
    try {
      Target target = cell.release().target();
      report.describeCell(cell.name(), target.python(), target.emscripten());
    } catch (PyodideSetupException reportedByItsTests) {
      // The cell keeps the name that the user wrote.
    }
    for (Path patch : cell.patchFilesIfFound()) {
      report.addPatch(nameOf(patch));
    }
    for (PackageLog.LoggedPackage each : cell.packageLog().packages()) {
      report.addPackage(
          new ReportPackage(
              cell.name(),
              each.name(),
              each.version(),
              each.fileName(),
              each.sha256(),
              each.provenance().kind().word(),
              each.provenance().location(),
              each.isUnderTest()));
    }
  }

  /**
   * Writes a report where the configuration says. A report that cannot be written gives a warning,
   * and never changes the run's outcome.
   *
   * @param since when the run began, in milliseconds since the epoch
   * @param withXml whether to write the results as JUnit XML too
   */
  public static void write(
      Report report,
      Configuration configuration,
      Path workingDirectory,
      long since,
      boolean withXml,
      Progress progress) {
    try {
      Path directory =
          configuration
              .path("report.dir")
              .map(workingDirectory::resolve)
              .orElseGet(() -> ReportDirectory.usual(workingDirectory));
      progress.sayOnce(
          "Report: " + ReportDirectory.add(directory, report, since, withXml, progress).toUri());
    } catch (IOException | PyodideSetupException e) {
      progress.say(
          "Warning: the report cannot be written ("
              + e
              + "). Set junit.pyodide.report.dir to a directory that you can write to.");
    }
  }

  /** Returns a patch's name in the report, which is the same in every job of a build. */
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
