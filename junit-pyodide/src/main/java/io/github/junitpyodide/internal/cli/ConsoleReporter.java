package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.cli.Screen.Style;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.run.FailureText;
import io.github.junitpyodide.internal.run.ResultListener;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.suite.ClosingNotes;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints the progress of the {@code test} command, in pytest's form. */
final class ConsoleReporter implements ResultListener {
  private static final int PERCENTAGE_WIDTH = " [100%]".length();

  private final Screen screen;
  private final boolean hasSeveralRecipes;
  private Display display = Display.USUAL;
  private int deselected;
  private int listed;
  private final List<NotesOfJob> notes = new ArrayList<>();

  /**
   * The heading of a cell that has not been printed yet. It is held back until pytest's display
   * options are known.
   */
  private @Nullable String waitingHeading;

  private String cell = "";
  private String file = "";
  private boolean hasLetters;
  private int total;
  private int finished;
  private boolean anyRed;

  /** The closing notes of a job, and its cell. */
  record NotesOfJob(String runtime, ClosingNotes notes) {}

  /**
   * Creates a reporter. With several recipes it prints no headers or percentages, because each
   * recipe has a session of its own.
   */
  ConsoleReporter(Screen screen, boolean hasSeveralRecipes) {
    this.screen = screen;
    this.hasSeveralRecipes = hasSeveralRecipes;
  }

  /** Returns the display that the options of the last session have asked for. */
  Display display() {
    return display;
  }

  int deselected() {
    return deselected;
  }

  /** Returns how many tests {@code --collect-only} has listed. */
  int listed() {
    return listed;
  }

  /** Returns the closing notes of each job that has ended, in order. */
  List<NotesOfJob> notes() {
    return notes;
  }

  @Override
  public void cellStarted(String runtime) {
    endProgressLine();
    cell = runtime;
    waitingHeading = runtime;
    total = 0;
  }

  @Override
  public void collected(Display asked, int tests) {
    endProgressLine();
    display = asked;
    screen.setColour(asked.colour());
    deselected += asked.deselected();
    listed += asked.collectsOnly() ? tests : 0;
    total = hasSeveralRecipes ? 0 : tests;
    finished = 0;
    showHeading();
    if ((!hasSeveralRecipes || asked.collectsOnly()) && !asked.header().isBlank()) {
      screen.lines(asked.header().stripTrailing() + "\n\n");
    }
  }

  @Override
  public void testStarted(String id) {
    showHeading();
    String own = display.verbosity() > 0 ? id : display.verbosity() < 0 ? "" : id.split("::", 2)[0];
    if (!own.equals(file) || display.verbosity() > 0) {
      endProgressLine();
    }
    // A log line may have ended the line in the middle of a file.
    if (!own.isEmpty() && (!own.equals(file) || (screen.column() == 0 && hasLetters))) {
      screen.write(Style.PLAIN, own + " ");
    }
    file = own;
  }

  @Override
  public void testFinished(TestResult result) {
    OutcomeLook look = OutcomeLook.of(result.outcome());
    anyRed |= result.outcome().isRed();
    if (result.hasFailure(FailureKind.INTERRUPT)) {
      // The terminal has echoed ^C, so the column is not known. pytest shows no percentage either.
      total = 0;
    }
    if (result.isOfSession()) {
      endProgressLine();
      showHeading();
      if (hasSeveralRecipes || !result.outcome().isRed()) {
        String reason = result.outcome().isRed() ? "" : " " + FailureText.headline(result);
        screen
            .write(Style.PLAIN, result.id() + " ")
            .write(look.style(), look.letter() + reason)
            .endLine();
      }
    } else if (result.outcome() != Outcome.NOT_RUN) {
      finished++;
      showOutcome(result, look);
    }
  }

  private void showOutcome(TestResult result, OutcomeLook look) {
    hasLetters = true;
    if (display.verbosity() > 0) {
      boolean hasReason =
          result.outcome() == Outcome.SKIPPED || result.outcome() == Outcome.XFAILED;
      screen.write(Style.PLAIN, screen.column() == 0 ? result.id() + " " : "");
      screen.write(look.style(), look.word());
      screen.write(Style.PLAIN, hasReason ? " (" + FailureText.headline(result) + ")" : "");
      endProgressLine();
      return;
    }
    screen.write(look.style(), String.valueOf(look.letter()));
    if (finished == total || screen.column() + PERCENTAGE_WIDTH + 1 >= screen.width()) {
      showPercentage();
    }
  }

  private void showHeading() {
    if (waitingHeading != null) {
      screen.heading('=', Style.BOLD, waitingHeading);
      waitingHeading = null;
    }
  }

  private void showPercentage() {
    if (hasLetters && finished <= total && total > 0 && screen.column() > 0) {
      int gap = Math.max(1, screen.width() - screen.column() - PERCENTAGE_WIDTH);
      String percentage = String.valueOf(finished * 100L / total);
      screen.write(
          anyRed ? Style.RED : Style.GREEN,
          " ".repeat(gap) + "[" + " ".repeat(3 - percentage.length()) + percentage + "%]");
    }
    hasLetters = false;
    screen.endLine();
  }

  @Override
  public void jobFinished(ClosingNotes ofJob) {
    endProgressLine();
    notes.add(new NotesOfJob(cell, ofJob));
  }

  private void endProgressLine() {
    showPercentage();
    file = "";
  }
}
