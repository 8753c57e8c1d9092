package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.report.Report;
import io.github.junitpyodide.internal.run.report.ReportEntry;
import io.github.junitpyodide.internal.run.report.RowIds;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Turns JUnit's tree into a report, in which a test has one row whatever its cells. */
final class ReportRows {
  private static final String NO_CELL = "Set-up";

  private final TestPlan plan;
  private final ReportNotes notes;
  private final Map<String, ReportEntry> results;
  private final Report report = new Report();

  /**
   * A class or test, with what it inherits from its parents.
   *
   * @param skip the result of a container around it that was skipped as a whole
   */
  private record Node(
      String id, List<String> names, String cell, boolean isOurs, @Nullable ReportEntry skip) {}

  ReportRows(TestPlan plan, ReportNotes notes, Map<String, ReportEntry> results) {
    this.plan = plan;
    this.notes = notes;
    this.results = results;
  }

  Report collect() {
    for (TestIdentifier engine : plan.getRoots()) {
      visitChildren(engine, new Node("", List.of(), NO_CELL, false, null));
    }
    return report;
  }

  private void visitChildren(TestIdentifier parent, Node outer) {
    RowIds ids = new RowIds();
    for (TestIdentifier child : plan.getChildren(parent)) {
      UniqueId.Segment segment = child.getUniqueIdObject().getLastSegment();
      Cell cell = notes.cells.get(child.getUniqueId());
      String id = outer.id();
      List<String> names = new ArrayList<>(outer.names());
      if (cell == null || !segment.getType().equals("class-template-invocation")) {
        // A dynamic test's number differs between cells and shards, and its name does not.
        String key =
            segment.getType().startsWith("dynamic-") ? child.getDisplayName() : segment.getValue();
        id = ids.next(id, List.of(key));
        names.add(child.getDisplayName());
      }
      visit(
          child,
          new Node(
              id,
              names,
              cell == null ? outer.cell() : cell.name(),
              outer.isOurs() || notes.usingPyodide.contains(child.getUniqueId()),
              outer.skip()));
      if (cell != null) {
        RunReport.addInputs(report, cell);
      }
    }
  }

  private void visit(TestIdentifier test, Node node) {
    ReportEntry result = results.getOrDefault(test.getUniqueId(), node.skip());
    if (notes.inOtherShard.contains(test.getUniqueId())) {
      return;
    }
    boolean isLeaf = plan.getChildren(test).isEmpty();
    if (node.isOurs()
        && result != null
        && (test.isTest()
            || result.outcome().isRed()
            || (isLeaf && result.outcome() == Outcome.SKIPPED))) {
      report.add(node.id(), node.names(), node.cell(), result);
      Path patch = notes.guarded.get(test.getUniqueId());
      if (patch != null && result.outcome() == Outcome.PASSED) {
        report.addGuard(RunReport.nameOf(patch), node.id());
      }
    }
    boolean isSkipped = result != null && result.outcome() == Outcome.SKIPPED;
    visitChildren(
        test,
        new Node(node.id(), node.names(), node.cell(), node.isOurs(), isSkipped ? result : null));
  }
}
