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
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Turns JUnit's tree into a report, in which a test has one row whatever its cells. */
final class ReportRows {
  private static final String NO_CELL = "Set-up";

  private final TestPlan plan;
  private final ReportNotes notes;
  private final Map<String, ReportEntry> results;
  private final Report report = new Report();
  private final BuildTool tool = BuildTool.current();

  /**
   * A class or test, with what it inherits from its parents.
   *
   * @param skip the result of a container around it that was skipped as a whole
   * @param method the test method that it is, or that has made it
   */
  private record Node(
      String id,
      List<String> names,
      String cell,
      boolean isOurs,
      @Nullable ReportEntry skip,
      @Nullable MethodSource method) {}

  ReportRows(TestPlan plan, ReportNotes notes, Map<String, ReportEntry> results) {
    this.plan = plan;
    this.notes = notes;
    this.results = results;
  }

  Report collect() {
    for (TestIdentifier engine : plan.getRoots()) {
      visitChildren(engine, new Node("", List.of(), NO_CELL, false, null, null));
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
        String key = segment.getType().startsWith("dynamic-") ? ownName(child) : segment.getValue();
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
              outer.skip(),
              outer.method() == null
                      && child.getSource().orElse(null) instanceof MethodSource method
                  ? method
                  : outer.method()));
      if (cell != null) {
        RunReport.addInputs(report, cell);
      }
    }
  }

  /** Under Gradle, the display name of a suite's test also has its file and cell. */
  private String ownName(TestIdentifier dynamic) {
    ReportNotes.SuiteTestNote note = notes.suiteTests.get(dynamic.getUniqueId());
    return note != null && tool == BuildTool.GRADLE
        ? note.path().get(note.path().size() - 1)
        : dynamic.getDisplayName();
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
      add(node, result, notes.suiteTests.get(test.getUniqueId()));
      Path patch = notes.guarded.get(test.getUniqueId());
      if (patch != null && result.outcome() == Outcome.PASSED) {
        report.addGuard(RunReport.nameOf(patch), node.id());
      }
    }
    boolean isSkipped = result != null && result.outcome() == Outcome.SKIPPED;
    visitChildren(
        test,
        new Node(
            node.id(),
            node.names(),
            node.cell(),
            node.isOurs(),
            isSkipped ? result : null,
            node.method()));
  }

  private void add(Node node, ReportEntry result, ReportNotes.@Nullable SuiteTestNote ofSuite) {
    List<String> names = node.names();
    ReportEntry entry = result;
    if (ofSuite != null) {
      names = new ArrayList<>(names.subList(0, Math.max(0, names.size() - ofSuite.path().size())));
      names.add(ofSuite.id());
      // JUnit takes every exception for an error, and pytest only those outside the test. Any
      // other difference is an extension's doing, and stays.
      if (result.outcome() == ofSuite.outcome()
          || (result.outcome().isRed() && ofSuite.outcome().isRed())) {
        entry = result.with(ofSuite.outcome(), ofSuite.mark());
      }
    }
    report.add(node.id(), names, node.cell(), entry);
    MethodSource method = node.method();
    if (method != null) {
      report.addRerun(
          node.id(), ofSuite == null ? tool.rerun(method) : tool.rerun(method, ofSuite.id()));
    }
  }
}
