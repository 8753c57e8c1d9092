package io.github.junitpyodide.internal.cli;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Terminal;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.CellJob;
import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.JobScheduler;
import io.github.junitpyodide.internal.run.Matrix;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.PatchGuards;
import io.github.junitpyodide.internal.run.PatchVerdict;
import io.github.junitpyodide.internal.run.RunReport;
import io.github.junitpyodide.internal.run.UserTerminal;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  @Spec CommandSpec command;

  @Option(
      names = "--project",
      paramLabel = "DIR",
      description =
          "A project to test as it is: its wheel in dist/, and its test dependencies and command from pyproject.toml.")
  String project = "";

  @Option(names = "--group", paramLabel = "NAME", description = "A dependency group to install.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--extra",
      paramLabel = "NAME",
      description = "An extra of the wheels to install.")
  List<String> extras = new ArrayList<>();

  @Option(names = "-r", paramLabel = "FILE", description = "A requirements file to install.")
  List<String> requirementsFiles = new ArrayList<>();

  @Option(names = "--without", paramLabel = "NAME", description = "A dependency to leave out.")
  List<String> without = new ArrayList<>();

  @Option(
      names = "--wheel",
      paramLabel = "W",
      arity = "1..*",
      description =
          "Wheels, directories of wheels, or globs. Each release takes the build that fits it.")
  List<String> wheels = new ArrayList<>();

  @Option(
      names = "--requirement",
      paramLabel = "R",
      description = "A requirement from your package index.")
  List<String> requirements = new ArrayList<>();

  @Option(
      names = "--lockfile",
      paramLabel = "F",
      description = "A pyodide-lock.json or pylock.toml for dependencies.")
  String lockfile = "";

  @Option(names = "--package", paramLabel = "NAME", description = "A package of the lockfile.")
  List<String> packages = new ArrayList<>();

  @Mixin RecipeOptions recipes;

  @Option(
      names = "--pyodide",
      paramLabel = "VERSION",
      description =
          "A release, series, ABI or directory with a runtime. Give several for a matrix.")
  List<String> versions = new ArrayList<>();

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "AUTO, NODE, GRAALWASM, CHROME or FIREFOX.")
  @Nullable String engine;

  @Option(
      names = "--file",
      paramLabel = "PATH",
      description = "A file or directory outside the project that the tests need.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--env",
      paramLabel = "NAME=VALUE",
      description = "An environment variable for the tests.")
  List<String> env = new ArrayList<>();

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

  @Option(
      names = "-D",
      paramLabel = "KEY=VALUE",
      description =
          "A configuration key, such as -Ddependencies=index, -Dshard=1/4, -Dtimeout=30s, -Dsuite.interpreters=auto or -Dcoverage=mypkg.")
  Map<String, String> configuration = new LinkedHashMap<>();

  @Parameters(paramLabel = "PYTEST_ARGS", description = "Arguments for pytest.")
  List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() {
    long since = System.currentTimeMillis();
    Path directory = Main.of(command).workingDirectory;
    TestFiles.requireIntactNames(directory, command.commandLine().getParseResult().originalArgs());
    Path tree =
        Main.of(command).spec().project(project).build().projectDirectory().orElse(directory);
    List<String> pytestArguments = new ArrayList<>(arguments);
    knownFailures.forEach(file -> pytestArguments.add("--known-failures=" + file));
    RunSpec spec = spec(tree);
    spec.configuration().checkKeys();
    if (junitXml != null) {
      JunitXml.prepare(directory.resolve(junitXml));
    }
    List<CellJob> jobs = recipes.jobs(spec, pytestArguments, this::cells);

    Screen screen = new Screen(command.commandLine().getOut(), Main.of(command).env);
    Progress.setLineEnder(screen::endLine);
    try (StopSignal stop = new StopSignal()) {
      return run(spec, jobs, screen, stop, since);
    } finally {
      Progress.setLineEnder(() -> {});
    }
  }

  private int run(RunSpec spec, List<CellJob> jobs, Screen screen, StopSignal stop, long since) {
    Path directory = Main.of(command).workingDirectory;
    LastFailures lastFailures =
        new LastFailures(spec.cache().directory(), requireNonNull(spec.tree()));
    Terminal terminal = new Terminal(screen.width(), screen.hasColour(), lastFailures.ids());
    int atOnce = recipes.atOnce(jobs);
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
          RunReport.of(ofJobs, patches, rerun), spec.configuration(), directory, since, false);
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
      return recipes.checksPatches && !Thread.currentThread().isInterrupted()
          ? PatchGuards.find(jobs, results, TestFramework.PYTEST, recipes.atOnce(jobs))
          : List.of();
    } catch (InterruptedException stoppedBySignal) {
      screen.lines("KeyboardInterrupt: the patches were not checked");
      return List.of();
    }
  }

  private List<Cell> cells(RunSpec spec) {
    return versions.size() > 1
        ? new Matrix(versions, List.of()).cells(spec)
        : List.of(new Cell(spec, MatrixEntry.NONE));
  }

  private RunSpec spec(Path tree) {
    Map<String, String> parameters = new HashMap<>();
    configuration.forEach(
        (key, value) ->
            parameters.put(
                key.startsWith(Configuration.PREFIX) ? key : Configuration.PREFIX + key, value));
    if (engine != null) {
      Engine named =
          Configuration.engine(engine)
              .orElseThrow(
                  () ->
                      new PyodideSetupException(
                          "--engine is \""
                              + engine
                              + "\", but must be one of "
                              + Arrays.toString(Engine.values())
                              + "."));
      parameters.put(Configuration.PREFIX + "engine", named.name());
    }
    return Main.of(command)
        .spec(parameters)
        .wheels(wheels)
        .requirements(requirements)
        .project(project)
        .groups(groups)
        .extras(extras)
        .requirementsFiles(requirementsFiles)
        .without(without)
        .lockfile(lockfile)
        .packages(packages)
        .env(env)
        .runtime(versions.size() == 1 ? versions.get(0) : "")
        .tree(tree)
        .copies(TestFiles.copies(tree, files))
        .build();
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
