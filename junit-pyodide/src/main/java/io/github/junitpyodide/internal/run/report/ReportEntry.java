package io.github.junitpyodide.internal.run.report;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One test in one cell.
 *
 * @param detail why it was skipped, or its failure with the traceback
 */
public record ReportEntry(Outcome outcome, OutcomeMark mark, long millis, String detail) {
  private static final int LONGEST_DETAIL = 20_000;
  private static final int MOST_FRAMES = 40;
  private static final List<String> HARNESS =
      List.of(
          "org.junit.",
          "java.",
          "jdk.",
          "org.apache.maven.",
          "org.gradle.",
          "io.github.junitpyodide.internal.");

  /** With a text, of which the middle is cut if it is long. */
  public static ReportEntry of(Outcome outcome, long millis, @Nullable String detail) {
    return new ReportEntry(
        outcome, OutcomeMark.NONE, millis, cut(Objects.requireNonNullElse(detail, "")));
  }

  /** With an exception, its causes and those that it suppresses. */
  public static ReportEntry of(Outcome outcome, long millis, @Nullable Throwable thrown) {
    StringBuilder text = new StringBuilder();
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    if (thrown != null && outcome == Outcome.SKIPPED) {
      text.append(Objects.requireNonNullElse(thrown.getMessage(), "")).append('\n');
      describe("Caused by: ", thrown.getCause(), text, seen);
    } else {
      describe("", thrown, text, seen);
    }
    return of(outcome, millis, text.toString().stripTrailing())
        .with(outcome, OutcomeMark.of(thrown));
  }

  /** The same text and time with another outcome. */
  public ReportEntry with(Outcome other, OutcomeMark itsMark) {
    return new ReportEntry(other, itsMark, millis, detail);
  }

  /** The word that shows the result. */
  String label() {
    return mark == OutcomeMark.NONE ? outcome.word() : mark.word;
  }

  /** The word under which it is counted. */
  String column() {
    return mark.isCountedApart ? mark.word : outcome.word();
  }

  private static void describe(
      String label, @Nullable Throwable thrown, StringBuilder text, Set<Throwable> seen) {
    if (thrown == null || text.length() > 2 * LONGEST_DETAIL || !seen.add(thrown)) {
      return;
    }
    text.append(label).append(cut(thrown.toString())).append('\n');
    List.of(thrown.getStackTrace()).stream()
        .filter(frame -> HARNESS.stream().noneMatch(frame.getClassName()::startsWith))
        .limit(MOST_FRAMES)
        .forEach(frame -> text.append("    at ").append(frame).append('\n'));
    for (Throwable suppressed : thrown.getSuppressed()) {
      describe("Suppressed: ", suppressed, text, seen);
    }
    describe("Caused by: ", thrown.getCause(), text, seen);
  }

  private static String cut(String text) {
    int half = LONGEST_DETAIL / 2;
    return text.length() <= LONGEST_DETAIL
        ? text
        : text.substring(0, half) + "\n[... cut ...]\n" + text.substring(text.length() - half);
  }
}
