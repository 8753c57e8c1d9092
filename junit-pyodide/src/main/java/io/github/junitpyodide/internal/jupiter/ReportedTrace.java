package io.github.junitpyodide.internal.jupiter;

import io.github.junitpyodide.internal.run.report.ReportEntry;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Prints the exception with which JUnit has ended a test, for the report. The text is Java's stack
 * trace without the frames of JUnit and the build tool.
 */
final class ReportedTrace {
  private static final int MAX_FRAMES = 40;
  private static final List<String> HARNESS =
      List.of(
          "org.junit.",
          "java.",
          "jdk.",
          "org.apache.maven.",
          "org.gradle.",
          "io.github.junitpyodide.internal.");

  private final StringBuilder text = new StringBuilder();
  private final Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  private ReportedTrace() {}

  /** Returns the trace of a failure. For a skip, it returns the reason and the cause's trace. */
  static String of(Throwable thrown, boolean isSkip) {
    ReportedTrace trace = new ReportedTrace();
    if (isSkip) {
      trace.text.append(Objects.requireNonNullElse(thrown.getMessage(), "")).append('\n');
      trace.append("Caused by: ", thrown.getCause());
    } else {
      trace.append("", thrown);
    }
    return trace.text.toString().stripTrailing();
  }

  private void append(String label, @Nullable Throwable thrown) {
    if (thrown == null || text.length() > 2 * ReportEntry.LONGEST_DETAIL || !seen.add(thrown)) {
      return;
    }
    text.append(label).append(ReportEntry.cut(thrown.toString())).append('\n');
    Arrays.stream(thrown.getStackTrace())
        .filter(frame -> HARNESS.stream().noneMatch(frame.getClassName()::startsWith))
        .limit(MAX_FRAMES)
        .forEach(frame -> text.append("    at ").append(frame).append('\n'));
    for (Throwable suppressed : thrown.getSuppressed()) {
      append("Suppressed: ", suppressed);
    }
    append("Caused by: ", thrown.getCause());
  }
}
