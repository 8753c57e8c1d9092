package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.RunReport.ReportNode;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.report.Report;
import io.github.junitpyodide.internal.run.report.ReportEntry;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Passes JUnit's tree to a {@link RunReport}, so that a test has one row for all of its cells. */
final class ReportRows {
  private static final String NO_CELL = "Set-up";

  private final TestPlan plan;
  private final ReportNotes notes;
  private final Map<String, ReportEntry> results;

  private final BuildTool tool = BuildTool.current();

  /**
   * What a class or test passes on to its children.
   *
   * @param isOurs whether it or one of its parents uses this library
   * @param skip its result, if it was skipped as a whole
   * @param method the test method that it is, or that has made it
   */
  private record Parent(
      ReportNode node, boolean isOurs, @Nullable ReportEntry skip, @Nullable MethodSource method) {}

  ReportRows(TestPlan plan, ReportNotes notes, Map<String, ReportEntry> results) {
    this.plan = plan;
    this.notes = notes;
    this.results = results;
  }

  Report collect() {
    RunReport report = new RunReport();
    for (TestIdentifier engine : plan.getRoots()) {
      visitChildren(engine, new Parent(report.root(NO_CELL), false, null, null));
    }
    return report.build();
  }

  private void visitChildren(TestIdentifier test, Parent parent) {
    for (TestIdentifier child : plan.getChildren(test)) {
      visit(child, parent);
    }
  }

  private void visit(TestIdentifier test, Parent parent) {
    String id = test.getUniqueId();
    ReportNode node = nodeOf(test, parent.node());
    if (notes.inOtherShard.contains(id)) {
      return;
    }
    boolean isOurs = parent.isOurs() || notes.usingPyodide.contains(id);
    MethodSource method =
        parent.method() == null && test.getSource().orElse(null) instanceof MethodSource own
            ? own
            : parent.method();
    ReportEntry result = results.getOrDefault(id, parent.skip());
    boolean isSkipped = result != null && result.outcome().basic() == Outcome.SKIPPED;
    if (isOurs
        && result != null
        && (test.isTest()
            || result.outcome().isRed()
            || (isSkipped && plan.getChildren(test).isEmpty()))) {
      add(id, node, result, method);
    }
    visitChildren(test, new Parent(node, isOurs, isSkipped ? result : null, method));
  }

  /**
   * Returns the node of a class or test. The invocation of a matrix's class is a column of the
   * report, and adds no name to a row.
   */
  private ReportNode nodeOf(TestIdentifier test, ReportNode parent) {
    UniqueId.Segment segment = test.getUniqueIdObject().getLastSegment();
    Cell cell = notes.cells.get(test.getUniqueId());
    ReportNode node = parent;
    if (cell == null || !segment.getType().equals("class-template-invocation")) {
      // A dynamic test's number differs between cells and shards, and its name does not.
      String key = segment.getType().startsWith("dynamic-") ? ownName(test) : segment.getValue();
      node = parent.child(List.of(key), test.getDisplayName());
    }
    return cell == null ? node : node.in(cell);
  }

  /**
   * Returns a dynamic test's name without the file and cell that a suite's test has under Gradle.
   */
  private String ownName(TestIdentifier dynamic) {
    TestResult ofSuite = notes.suiteTests.get(dynamic.getUniqueId());
    return ofSuite != null && tool == BuildTool.GRADLE
        ? ofSuite.names().get(ofSuite.names().size() - 1)
        : dynamic.getDisplayName();
  }

  private void add(String id, ReportNode node, ReportEntry result, @Nullable MethodSource method) {
    TestResult ofSuite = notes.suiteTests.get(id);
    if (ofSuite == null) {
      node.add(result, method == null ? null : tool.rerun(method));
    } else {
      node.renamed(ofSuite.names().size(), ofSuite.id())
          .add(result, method == null ? null : tool.rerun(method, ofSuite.id()));
    }
    Path patch = notes.guarded.get(id);
    if (patch != null && result.outcome() == Outcome.PASSED) {
      node.guards(RunReport.nameOf(patch));
    }
  }
}
