package io.github.junitpyodide.internal.cli;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Terminal;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.CellJob;
import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.JobScheduler;
import io.github.junitpyodide.internal.run.PatchGuards;
import io.github.junitpyodide.internal.run.PatchVerdict;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.internal.run.UserTerminal;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code test} command. */
@Command(
    name = "test",
    description = "Runs a package's pytest suite on its wheel.",
    showEndOfOptionsDelimiterInUsageHelp = true)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TestCommand implements Callable<Integer> {
  /** A recipe has up to three interpreters at a time, and their memory adds up. */
  private static final int MAX_JOBS_BY_DEFAULT = 4;

  @Spec CommandSpec command;

  @Mixin SpecOptions options;

  @Option(
      names = "--recipe",
      paramLabel = "PATH",
      arity = "1..*",
      description =
          "Recipes: a meta.yaml, its directory, or a directory of those. Checks each one's imports, and runs its test_*.py files.")
  List<String> recipes = new ArrayList<>();

  @Option(
      names = "--check-patches",
      description =
          "Runs the tests again without each patch, and names those that fail. A patch with none fails the run.")
  boolean checksPatches;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description =
          "How many recipes, releases or runs without a patch to test at once. Default: for several recipes one a core, up to "
              + MAX_JOBS_BY_DEFAULT
              + "; else 1.")
  @Nullable Integer jobCount;

  @Option(
      names = "--known-failures",
      paramLabel = "F",
      description = "A file of tests to skip or to expect to fail.")
  List<String> knownFailures = new ArrayList<>();

  @Option(
      names = "--junit-xml",
      paramLabel = "F",
      description = "Where to write the results as JUnit XML.")
  @Nullable Path junitXml;

  @Parameters(paramLabel = "PYTEST_ARGS", description = "Arguments for pytest.")
  List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() {
    long since = System.currentTimeMillis();
    Main main = Main.of(command);
    Path directory = main.workingDirectory;
    TestFiles.requireIntactNames(directory, command.commandLine().getParseResult().originalArgs());
    RunSpec base = main.spec(options.parameters()).build();
    Screen screen = new Screen(command.commandLine().getOut(), main.env);
    try (Session session = new Session(base.configuration(), directory, new Progress(screen))) {
      RunSpec spec = options.addTo(base, session);
      spec.configuration().checkKeys();
      if (junitXml != null) {
        JunitXml.prepare(directory.resolve(junitXml));
      }
      List<CellJob> jobs = jobs(session, spec);
      try (StopSignal stop = new StopSignal()) {
        return run(session, spec, jobs, screen, stop, since);
      }
    }
  }

  private List<CellJob> jobs(Session session, RunSpec spec) {
    List<String> words = new ArrayList<>(arguments);
    knownFailures.forEach(file -> words.add("--known-failures=" + file));
    List<CellJob> jobs =
        recipes.isEmpty()
            ? options.cells(session, spec).stream()
                .map(cell -> new CellJob(cell, words, true))
                .toList()
            : new RecipeJobs(session.inputsOf(spec), recipes)
                .jobs(words, own -> options.cells(session, own));
    if (checksPatches) {
      requirePatchesToCheck(spec, jobs);
    }
    return jobs;
  }

  /** Returns how many of these jobs may run at the same time. */
  private int atOnce(List<CellJob> jobs) {
    if (jobCount == null) {
      return CellJob.haveSeveralRecipes(jobs)
          ? Math.min(Runtime.getRuntime().availableProcessors(), MAX_JOBS_BY_DEFAULT)
          : 1;
    } else if (jobCount < 1) {
      throw new PyodideSetupException("--jobs is " + jobCount + ", but must be 1 or more.");
    }
    return jobCount;
  }

  private static void requirePatchesToCheck(RunSpec spec, List<CellJob> jobs) {
    if (Shard.of(spec.configuration()).count() > 1) {
      throw new PyodideSetupException(
          "--check-patches needs all tests, since any of them may guard a patch. Leave out -Dshard, and give each job some of the recipes.");
    } else if (spec.patches().isEmpty() && jobs.stream().allMatch(job -> hasNoPatch(job.cell()))) {
      throw new PyodideSetupException(
          "--check-patches has no patch to check. Name some with --patch, or a --recipe that lists some in source/patches.");
    }
  }

  private static boolean hasNoPatch(Cell cell) {
    try {
      return cell.patches().files().isEmpty();
    } catch (PyodideSetupException e) {
      // The run itself will report what is wrong with the cell's recipe or patches.
      return false;
    }
  }

  private int run(
      Session session,
      RunSpec spec,
      List<CellJob> jobs,
      Screen screen,
      StopSignal stop,
      long since) {
    Path directory = Main.of(command).workingDirectory;
    LastFailures lastFailures =
        new LastFailures(session.cache().directory(), requireNonNull(spec.tree()));
    Terminal terminal = new Terminal(screen.width(), screen.hasColour(), lastFailures.ids());
    int atOnce = atOnce(jobs);
    ConsoleReporter console = new ConsoleReporter(screen, CellJob.haveSeveralRecipes(jobs));
    List<CellResults> ofJobs =
        JobScheduler.run(
            jobs,
            TestFramework.PYTEST,
            atOnce,
            console,
            new UserTerminal(terminal, Main.of(command).stdin));
    List<PatchVerdict> patches = checkPatches(jobs, ofJobs, screen);
    stop.testsHaveEnded();

    List<CellResults> results = CellResults.byCell(ofJobs);
    if (!console.display().collectsOnly()) {
      lastFailures.update(results);
      String rerun = RerunCommand.of(command.commandLine().getParseResult().originalArgs());
      RunReport.write(
          RunReport.of(ofJobs, patches, rerun),
          spec.configuration(),
          directory,
          since,
          false,
          session.progress());
    }
    new ConsoleSummary(screen, console, results)
        .print(patches, Duration.ofMillis(System.currentTimeMillis() - since));
    if (junitXml != null) {
      JunitXml.write(directory.resolve(junitXml), results);
    }
    return Math.max(
        exitStatus(results), patches.stream().mapToInt(TestCommand::exitStatus).max().orElse(0));
  }

  private List<PatchVerdict> checkPatches(
      List<CellJob> jobs, List<CellResults> results, Screen screen) {
    try {
      return checksPatches && !Thread.currentThread().isInterrupted()
          ? PatchGuards.find(jobs, results, TestFramework.PYTEST, atOnce(jobs))
          : List.of();
    } catch (InterruptedException stoppedBySignal) {
      screen.lines("KeyboardInterrupt: the patches were not checked");
      return List.of();
    }
  }

  private static int exitStatus(PatchVerdict verdict) {
    return switch (verdict.finding()) {
      case GUARDED, NOT_CHECKED -> 0;
      case UNGUARDED -> Main.FAILED;
      case SETUP_FAILED -> Main.BAD_INPUT;
    };
  }

  private static int exitStatus(List<CellResults> cells) {
    List<TestResult> red = cells.stream().flatMap(cell -> cell.red().stream()).toList();
    if (red.stream()
        .anyMatch(result -> result.isOfSession() && result.hasFailure(FailureKind.SETUP))) {
      return Main.BAD_INPUT;
    }
    return red.isEmpty() ? 0 : Main.FAILED;
  }
}
