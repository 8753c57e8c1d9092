package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.PatchVerdict;
import io.github.junitpyodide.internal.run.ResultListener;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints the progress and the summary of the {@code test} command, in pytest's form. */
final class ConsoleReporter implements ResultListener {
  private static final int WIDTH = 80;
  private static final int MOST_GUARDS = 10;

  private final PrintWriter out;
  private final long start = System.nanoTime();
  private String file = "";
  private int column;

  ConsoleReporter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void cellStarted(String runtime) {
    heading('=', runtime);
  }

  @Override
  public void testFinished(TestResult result) {
    String own = result.id().split("::", 2)[0];
    if (!own.equals(file)) {
      endLine();
      file = own;
      out.print(own + " ");
      column = own.length() + 1;
    } else if (column >= WIDTH) {
      out.println();
      column = 0;
    }
    out.print(
        switch (result.status()) {
          case PASSED -> '.';
          case FAILED -> 'F';
          case ERROR -> 'E';
          case SKIPPED -> 's';
          case XFAILED -> 'x';
        });
    if (result.isOfSession() && !result.status().isRed()) {
      out.print(" " + FailureText.headline(result.failure().orElseThrow()));
    }
    out.flush();
    column++;
  }

  @Override
  public void jobFinished() {
    endLine();
  }

  /** Prints the failures, what was found of any patches, and the counts. */
  void summarize(List<CellResults> cells, List<PatchVerdict> patches) {
    for (CellResults cell : cells) {
      for (TestResult result : cell.red()) {
        heading('_', result.id());
        out.println(FailureText.explanation(result.failure().orElseThrow()));
      }
    }
    if (cells.stream().anyMatch(cell -> !cell.red().isEmpty())) {
      heading('=', "short test summary info");
    }
    for (CellResults cell : cells) {
      for (TestResult result : cell.red()) {
        out.println(
            result.status()
                + " "
                + result.id()
                + (cells.size() > 1 ? " on " + cell.runtime() : "")
                + " - "
                + FailureText.headline(result.failure().orElseThrow()));
      }
    }
    if (!patches.isEmpty()) {
      heading('=', "patches");
      patches.forEach(this::describe);
    }
    if (cells.size() > 1) {
      cells.forEach(cell -> out.println(cell.runtime() + ": " + counts(List.of(cell))));
    }
    heading(
        '=',
        String.format(
            Locale.ROOT,
            "%s%s in %.2fs",
            counts(cells),
            unguarded(patches),
            (System.nanoTime() - start) / 1e9));
  }

  private void describe(PatchVerdict verdict) {
    List<String> guards = verdict.guards().stream().map(TestResult::id).distinct().toList();
    out.println(
        verdict.patch()
            + ": "
            + switch (verdict.finding()) {
              case GUARDED ->
                  guards.size()
                      + (guards.size() == 1 ? " test fails" : " tests fail")
                      + " without it";
              case UNGUARDED ->
                  "NO TEST FAILS WITHOUT IT. Add one, or drop the patch if its fix is upstream";
              case NOT_CHECKED, SETUP_FAILED -> "not checked, since " + verdict.reason();
            });
    guards.stream().limit(MOST_GUARDS).forEach(id -> out.println("  " + id));
    if (guards.size() > MOST_GUARDS) {
      out.println("  The report has " + (guards.size() - MOST_GUARDS) + " more.");
    }
  }

  private static String unguarded(List<PatchVerdict> patches) {
    long count =
        patches.stream().filter(each -> each.finding() == PatchVerdict.Finding.UNGUARDED).count();
    return count == 0
        ? ""
        : ", " + count + (count == 1 ? " unguarded patch" : " unguarded patches");
  }

  private static String counts(List<CellResults> cells) {
    List<String> counts = new ArrayList<>();
    for (TestResult.Status status : TestResult.Status.values()) {
      long count = cells.stream().mapToLong(cell -> cell.count(status)).sum();
      if (count > 0) {
        counts.add(
            count
                + " "
                + status.name().toLowerCase(Locale.ROOT)
                + (status == TestResult.Status.ERROR && count > 1 ? "s" : ""));
      }
    }
    return counts.isEmpty() ? "no tests in this shard" : String.join(", ", counts);
  }

  private void heading(char fill, String title) {
    endLine();
    String side = String.valueOf(fill).repeat(Math.max(1, (WIDTH - title.length() - 2) / 2));
    out.println(side + " " + title + " " + side);
    out.flush();
  }

  /** Ends the line of progress, if one has begun. */
  void endLine() {
    if (column > 0) {
      out.println();
      out.flush();
    }
    column = 0;
    file = "";
  }
}
