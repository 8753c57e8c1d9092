package io.github.junitpyodide.internal.cli;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.cli.Screen.Span;
import io.github.junitpyodide.internal.cli.Screen.Style;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.FailureText;
import io.github.junitpyodide.internal.run.PatchVerdict;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Prints what follows the progress of the {@code test} command: failures, patches and counts. */
final class ConsoleSummary {
  private static final int MAX_GUARDS = 10;
  private static final String FRAME_OF_PYTHON = "  File \"/lib/python\\d+\\.zip/.*\\R(    .*\\R)?";

  private final Screen screen;
  private final ConsoleReporter progress;
  private final Display display;
  private final List<CellResults> cells;
  private final Map<Outcome, Long> totals;

  /** A result, and the cells in which the test has ended with the same text. */
  private record SharedResult(TestResult result, List<String> cells) {}

  ConsoleSummary(Screen screen, ConsoleReporter progress, List<CellResults> cells) {
    this.screen = screen;
    this.progress = progress;
    this.display = progress.display();
    this.cells = cells;
    this.totals = counts(cells);
  }

  void print(List<PatchVerdict> patches, Duration took) {
    failures("ERRORS", Outcome.ERROR);
    failures("FAILURES", Outcome.FAILED);
    closingNotes();
    if (!isOneSessionError()) {
      shortSummary();
    }
    cells.stream()
        .flatMap(cell -> cell.results().stream())
        .filter(result -> result.outcome() == Outcome.NOT_RUN)
        .map(FailureText::headline)
        .distinct()
        .forEach(reason -> screen.heading('!', Style.RED, reason));
    if (cells.stream()
        .flatMap(cell -> cell.red().stream())
        .anyMatch(result -> result.hasFailure(FailureKind.INTERRUPT))) {
      screen.heading('!', Style.RED, "KeyboardInterrupt");
    }
    if (!patches.isEmpty()) {
      screen.heading('=', Style.BOLD, "patches");
      patches.forEach(this::describe);
    }
    if (cells.size() > 1) {
      cells.forEach(cell -> screen.lines(cell.runtime() + ": " + line(counts(List.of(cell)))));
    }
    lastLine(patches, took);
  }

  private Collection<SharedResult> shared(Outcome outcome) {
    Map<List<Object>, SharedResult> shared = new LinkedHashMap<>();
    for (CellResults cell : cells) {
      for (TestResult result : cell.results()) {
        if (result.outcome() == outcome) {
          Object key = cells.size() > 1 ? comparableText(result, cell) : shared.size();
          shared
              .computeIfAbsent(
                  List.of(result.id(), key), unused -> new SharedResult(result, new ArrayList<>()))
              .cells()
              .add(cell.cell().name());
        }
      }
    }
    return shared.values();
  }

  /**
   * Returns a failure's text for comparing cells. It lacks what differs between releases anyway:
   * addresses, wasm frames, and frames in the standard library.
   */
  private static String comparableText(TestResult result, CellResults cell) {
    String frames = result.failure().map(Failure::traceback).orElse("");
    String ownFrames = frames.replaceAll(FRAME_OF_PYTHON, "");
    String text =
        ownFrames.equals(frames)
            ? FailureText.explanation(result)
            : ownFrames + FailureText.headline(result);
    return text.replace(cell.runtime(), "")
        .replaceAll(".*wasm-function\\[.*\\R?|0x\\p{XDigit}+|python3\\.?\\d+", "");
  }

  private String where(SharedResult shared) {
    return cells.size() > 1 ? " on " + String.join(", ", shared.cells()) : "";
  }

  private void failures(String title, Outcome outcome) {
    // The failure of a whole session is shown even if pytest's options hide failures.
    List<SharedResult> shown =
        shared(outcome).stream()
            .filter(each -> display.showsFailures() || each.result().isOfSession())
            .toList();
    if (!shown.isEmpty()) {
      screen.heading('=', Style.PLAIN, title);
    }
    for (SharedResult shared : shown) {
      TestResult result = shared.result();
      if (result.renderings().isEmpty()) {
        screen.heading('_', Style.RED, result.id() + where(shared));
        screen.lines(FailureText.explanation(result));
      }
      for (Rendering rendering : result.renderings()) {
        screen.heading('_', Style.RED, rendering.title() + where(shared));
        screen.lines(rendering.text());
      }
    }
  }

  /**
   * Returns whether the only result is an error of the session, such as a refused option. A summary
   * would then only repeat the lines above it.
   */
  private boolean isOneSessionError() {
    Collection<SharedResult> errors = shared(Outcome.ERROR);
    return totals.size() == 1
        && errors.size() == 1
        && errors.iterator().next().result().isOfSession();
  }

  /**
   * Prints the warnings and pytest's other closing sections. What several jobs share is printed
   * once.
   */
  private void closingNotes() {
    Set<String> warnings = new LinkedHashSet<>();
    Map<List<String>, Set<String>> cellsBySections = new LinkedHashMap<>();
    for (ConsoleReporter.NotesOfJob job : progress.notes()) {
      warnings.addAll(job.notes().warnings());
      if (!job.notes().sections().isEmpty()) {
        cellsBySections
            .computeIfAbsent(job.notes().sections(), unused -> new LinkedHashSet<>())
            .add(job.runtime());
      }
    }
    if (!warnings.isEmpty()) {
      screen.heading('=', Style.YELLOW, "warnings summary");
      warnings.forEach(paragraph -> screen.lines(paragraph + "\n\n"));
      screen.lines("-- Docs: https://docs.pytest.org/en/stable/how-to/capture-warnings.html");
    }
    cellsBySections.forEach(
        (sections, runtimes) -> {
          if (cells.size() > 1 && runtimes.size() < cells.size()) {
            screen.heading('=', Style.BOLD, String.join(", ", runtimes));
          }
          sections.forEach(screen::lines);
        });
  }

  private void shortSummary() {
    List<Outcome> outcomes = new ArrayList<>();
    for (char wanted : display.summarized().toCharArray()) {
      for (Outcome outcome : Outcome.values()) {
        if (OutcomeLook.of(outcome).reportChar() == wanted && totals.containsKey(outcome)) {
          outcomes.add(outcome);
        }
      }
    }
    if (!outcomes.isEmpty()) {
      screen.heading('=', Style.CYAN, "short test summary info");
    }
    for (Outcome outcome : outcomes) {
      List<String> lines =
          outcome == Outcome.SKIPPED
              ? foldedSkips()
              : shared(outcome).stream().map(this::summaryOf).toList();
      OutcomeLook look = OutcomeLook.of(outcome);
      lines.forEach(
          line -> screen.write(look.style(), look.word()).write(Style.PLAIN, " " + line).endLine());
    }
  }

  private String summaryOf(SharedResult shared) {
    String headline = FailureText.headline(shared.result());
    return shared.result().id() + where(shared) + (headline.isEmpty() ? "" : " - " + headline);
  }

  /** Returns one line for all skips that have the same place and reason. */
  private List<String> foldedSkips() {
    Map<String, Integer> skips = new LinkedHashMap<>();
    for (SharedResult shared : shared(Outcome.SKIPPED)) {
      TestResult skip = shared.result();
      String place = skip.renderings().isEmpty() ? skip.id() : skip.renderings().get(0).title();
      skips.merge(place + where(shared) + ": " + FailureText.headline(skip), 1, Integer::sum);
    }
    return skips.entrySet().stream()
        .map(skip -> "[" + skip.getValue() + "] " + skip.getKey())
        .toList();
  }

  private void describe(PatchVerdict verdict) {
    List<String> guards = verdict.guards().stream().map(TestResult::id).distinct().toList();
    screen.lines(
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
    guards.stream().limit(MAX_GUARDS).forEach(id -> screen.lines("  " + id));
    if (guards.size() > MAX_GUARDS) {
      screen.lines("  The report has " + (guards.size() - MAX_GUARDS) + " more.");
    }
  }

  private void lastLine(List<PatchVerdict> patches, Duration took) {
    List<Span> parts = display.collectsOnly() ? collectedCounts() : resultCounts();
    long unguarded =
        patches.stream().filter(each -> each.finding() == PatchVerdict.Finding.UNGUARDED).count();
    if (unguarded > 0) {
      parts.add(
          new Span(
              Style.RED, unguarded + (unguarded == 1 ? " unguarded patch" : " unguarded patches")));
    }
    Style style = overallStyle(parts);
    List<Span> line = new ArrayList<>();
    for (Span part : parts) {
      line.add(new Span(Style.PLAIN, line.isEmpty() ? "" : ", "));
      line.add(part);
    }
    line.add(new Span(style, " in " + format(took)));
    if (display.verbosity() >= 0) {
      screen.heading('=', style, line);
    } else if (display.verbosity() == -1) {
      line.forEach(span -> screen.write(span.style(), span.text()));
      screen.endLine();
    }
  }

  private List<Span> collectedCounts() {
    int listed = progress.listed();
    int deselected = progress.deselected();
    String text =
        deselected > 0
            ? listed
                + "/"
                + (listed + deselected)
                + " tests collected ("
                + deselected
                + " deselected)"
            : listed + (listed == 1 ? " test" : " tests") + " collected";
    List<Span> parts = new ArrayList<>(List.of(new Span(Style.GREEN, text)));
    totals.forEach((outcome, count) -> parts.add(count(outcome, count)));
    return parts;
  }

  private List<Span> resultCounts() {
    List<Span> parts = new ArrayList<>();
    if (totals.isEmpty()) {
      parts.add(new Span(Style.YELLOW, line(totals)));
    }
    int warnings = warningCount();
    for (Outcome outcome : Outcome.values()) {
      if (outcome == Outcome.XFAILED && progress.deselected() > 0) {
        parts.add(new Span(Style.YELLOW, progress.deselected() + " deselected"));
      } else if (outcome == Outcome.ERROR && warnings > 0) {
        parts.add(new Span(Style.YELLOW, warnings + (warnings == 1 ? " warning" : " warnings")));
      }
      if (totals.containsKey(outcome)) {
        parts.add(count(outcome, totals.get(outcome)));
      }
    }
    return parts;
  }

  private int warningCount() {
    return progress.notes().stream().mapToInt(job -> job.notes().warningCount()).sum();
  }

  private Style overallStyle(List<Span> counts) {
    if (counts.stream().anyMatch(count -> count.style() == Style.RED)) {
      return Style.RED;
    }
    boolean isClean = warningCount() == 0 && !totals.containsKey(Outcome.XPASSED);
    return display.collectsOnly() || (isClean && totals.containsKey(Outcome.PASSED))
        ? Style.GREEN
        : Style.YELLOW;
  }

  private static String format(Duration took) {
    String seconds = String.format(Locale.ROOT, "%.2fs", took.toMillis() / 1e3);
    return took.toMinutes() == 0
        ? seconds
        : String.format(
            Locale.ROOT,
            "%s (%d:%02d:%02d)",
            seconds,
            took.toHours(),
            took.toMinutesPart(),
            took.toSecondsPart());
  }

  private static Map<Outcome, Long> counts(List<CellResults> cells) {
    Map<Outcome, Long> counts = new EnumMap<>(Outcome.class);
    cells.forEach(
        cell -> cell.results().forEach(result -> counts.merge(result.outcome(), 1L, Long::sum)));
    return counts;
  }

  /** Returns a count as the last line shows it, such as {@code 2 errors}. */
  private static Span count(Outcome outcome, long count) {
    String plural = outcome == Outcome.ERROR && count > 1 ? "s" : "";
    return new Span(OutcomeLook.of(outcome).style(), count + " " + outcome.word() + plural);
  }

  private static String line(Map<Outcome, Long> counts) {
    return counts.isEmpty()
        ? "no tests in this shard"
        : counts.entrySet().stream()
            .map(count -> count(count.getKey(), count.getValue()).text())
            .collect(joining(", "));
  }
}
