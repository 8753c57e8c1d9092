package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.report.ReportEntry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/**
 * Writes the report when a run ends. JUnit's launcher finds it as a service. An extension would not
 * do: it is never called for a skipped class, or of a parameterized test whose source fails.
 */
public final class ReportListener implements TestExecutionListener {
  private final long since = System.currentTimeMillis();
  private final Map<String, Long> starts = new ConcurrentHashMap<>();
  private final Map<String, ReportEntry> results = new ConcurrentHashMap<>();
  private @Nullable ReportNotes notes;

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    List<String> classes = new ArrayList<>();
    for (TestIdentifier engine : plan.getRoots()) {
      for (TestIdentifier child : plan.getChildren(engine)) {
        classes.add(child.getUniqueId());
      }
    }
    notes = ReportNotes.open(classes);
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    starts.put(test.getUniqueId(), System.nanoTime());
  }

  @Override
  public void executionSkipped(TestIdentifier test, @Nullable String reason) {
    results.put(test.getUniqueId(), ReportEntry.of(Outcome.SKIPPED, 0, reason));
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    Long start = starts.remove(test.getUniqueId());
    long millis = start == null ? 0 : TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    Throwable thrown = result.getThrowable().orElse(null);
    if (notes == null || notes.usingPyodide.isEmpty()) {
      return;
    }
    results.put(
        test.getUniqueId(),
        switch (result.getStatus()) {
          case SUCCESSFUL -> ReportEntry.of(Outcome.PASSED, millis, "");
          case ABORTED -> ReportEntry.of(Outcome.SKIPPED, millis, thrown);
          case FAILED ->
              ReportEntry.of(
                  thrown instanceof AssertionError ? Outcome.FAILED : Outcome.ERROR,
                  millis,
                  thrown);
        });
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    ReportNotes taken = notes;
    if (taken == null) {
      return;
    }
    taken.close();
    notes = null;
    try {
      if (!taken.usingPyodide.isEmpty()) {
        ConfigurationParameters parameters = plan.getConfigurationParameters();
        RunReport.write(
            new ReportRows(plan, taken, results).collect(),
            new Configuration(parameters::get, parameters::keySet),
            Path.of(""),
            since,
            // Gradle's own XML has one name for a method in all cells, and JUnit cannot rename it.
            BuildTool.current() == BuildTool.GRADLE);
      }
    } finally {
      results.clear();
    }
  }
}
