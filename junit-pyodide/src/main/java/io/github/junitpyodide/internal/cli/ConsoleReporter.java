package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.run.TestResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.opentest4j.TestAbortedException;

/** Follows a run of the {@code test} command, and prints it as pytest would. */
final class ConsoleReporter implements TestExecutionListener {
  private static final int WIDTH = 80;

  private final PrintWriter out;
  private final long start = System.nanoTime();
  private final List<Cell> cells = new ArrayList<>();
  private String matrixCell = "";
  private boolean isInCell;
  private String file = "";
  private int column;
  private boolean badInput;

  /** The results on one release. */
  record Cell(String name, List<TestResult> results) {
    long count(TestResult.Kind... kinds) {
      return results.stream().filter(result -> List.of(kinds).contains(result.kind())).count();
    }
  }

  ConsoleReporter(PrintWriter out) {
    this.out = out;
  }

  List<Cell> cells() {
    return cells;
  }

  void begin(String runtime) {
    cells.add(new Cell(runtime, new ArrayList<>()));
    isInCell = true;
    rule('=', runtime);
  }

  void add(TestResult result) {
    cells.get(cells.size() - 1).results().add(result);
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
        switch (result.kind()) {
          case PASSED -> '.';
          case FAILED -> 'F';
          case ERROR -> 'E';
          case SKIPPED -> 's';
          case XFAILED -> 'x';
        });
    out.flush();
    column++;
  }

  @Override
  public void executionStarted(TestIdentifier node) {
    if (node.getUniqueIdObject().getLastSegment().getType().equals("class-template-invocation")) {
      matrixCell = node.getDisplayName();
      isInCell = false;
    }
  }

  @Override
  public void executionSkipped(TestIdentifier node, String reason) {
    addOutsideTests(new TestAbortedException(reason));
  }

  @Override
  public void executionFinished(TestIdentifier node, TestExecutionResult result) {
    if (!node.isTest()) {
      result.getThrowable().ifPresent(this::addOutsideTests);
    }
  }

  private void addOutsideTests(Throwable failure) {
    if (!isInCell) {
      begin(matrixCell.isEmpty() ? "Pyodide" : matrixCell);
    }

    badInput |= failure instanceof PyodideSetupException;
    add(TestResult.without("session", failure));
    if (failure instanceof TestAbortedException) {
      out.print(" " + failure.getMessage());
    }
  }

  void summarize() {
    endLine();
    for (Cell cell : cells) {
      for (TestResult result : red(cell)) {
        rule('_', result.id());
        out.println(explanation(result.failure().orElseThrow()));
      }
    }
    if (status() != 0) {
      rule('=', "short test summary info");
    }
    for (Cell cell : cells) {
      for (TestResult result : red(cell)) {
        out.println(
            result.kind()
                + " "
                + result.id()
                + (cells.size() > 1 ? " on " + cell.name() : "")
                + " - "
                + headline(result.failure().orElseThrow()));
      }
    }
    if (cells.size() > 1) {
      cells.forEach(cell -> out.println(cell.name() + ": " + counts(cell)));
    }
    Cell all = new Cell("", cells.stream().flatMap(cell -> cell.results().stream()).toList());
    rule(
        '=',
        String.format(Locale.ROOT, "%s in %.2fs", counts(all), (System.nanoTime() - start) / 1e9));
  }

  int status() {
    if (badInput) {
      return Main.BAD_INPUT;
    }
    return cells.isEmpty() || cells.stream().anyMatch(cell -> !red(cell).isEmpty())
        ? Main.FAILED
        : 0;
  }

  static String headline(Throwable failure) {
    return message(failure).lines().findFirst().orElse("");
  }

  /** The message with Python's frames, and the same for related failures. */
  static String explanation(Throwable failure) {
    StringBuilder text = new StringBuilder(message(failure));
    Arrays.stream(failure.getStackTrace())
        .filter(frame -> String.valueOf(frame.getFileName()).endsWith(".py"))
        .forEach(frame -> text.append("\n    at ").append(frame));
    if (failure.getCause() != null && !(failure instanceof PyodideSetupException)) {
      text.append("\nCaused by: ").append(explanation(failure.getCause()));
    }
    for (Throwable other : failure.getSuppressed()) {
      text.append("\nAlso: ").append(explanation(other));
    }
    return text.toString();
  }

  /** An error of the set-up starts with the class that {@link TestClass} has made. */
  private static String message(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    return failure instanceof PyodideSetupException
        ? message.replaceFirst("^pytest(\\.tests)?: ", "")
        : message;
  }

  private static List<TestResult> red(Cell cell) {
    return cell.results().stream().filter(result -> result.kind().isRed()).toList();
  }

  private static String counts(Cell cell) {
    String counts =
        Arrays.stream(TestResult.Kind.values())
            .filter(kind -> cell.count(kind) > 0)
            .map(
                kind ->
                    cell.count(kind)
                        + " "
                        + kind.name().toLowerCase(Locale.ROOT)
                        + (kind == TestResult.Kind.ERROR && cell.count(kind) > 1 ? "s" : ""))
            .collect(Collectors.joining(", "));
    return counts.isEmpty() ? "no tests in this shard" : counts;
  }

  private void rule(char fill, String title) {
    endLine();
    String side = String.valueOf(fill).repeat(Math.max(1, (WIDTH - title.length() - 2) / 2));
    out.println(side + " " + title + " " + side);
    out.flush();
  }

  private void endLine() {
    if (column > 0) {
      out.println();
      out.flush();
    }
    column = 0;
    file = "";
  }
}
