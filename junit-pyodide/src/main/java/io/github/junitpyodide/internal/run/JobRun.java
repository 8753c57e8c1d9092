package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.GuestSetup;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.plan.patching.InseparablePatchException;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.suite.ClosingNotes;
import io.github.junitpyodide.internal.run.suite.CollectedTest;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.run.suite.SuiteSettings;
import io.github.junitpyodide.internal.run.suite.TestCollector;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.Threads;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one job: the imports of its recipe, and its suite. */
final class JobRun {
  private final CellJob job;
  private final TestFramework runner;
  private final boolean hasSeveralRecipes;
  private final boolean isOnlyJob;
  private final @Nullable UserTerminal terminal;
  private final List<TestResult> results = new ArrayList<>();
  private Consumer<CellResults> onStart = unused -> {};
  private @Nullable ResultListener listener;
  private @Nullable CellResults started;
  private @Nullable Display display;
  private @Nullable SuiteSettings request;
  private List<CollectedTest> tests = List.of();
  private Supplier<List<TestResult>> finishedAhead = List::of;
  private @Nullable String whyPatchIsInseparable;
  private boolean wasInterrupted;

  /**
   * Creates a run that has not started.
   *
   * @param isOnlyJob whether no job follows, so that no spare interpreter needs to boot
   * @param terminal null if pytest is to render no text
   */
  JobRun(
      CellJob job,
      TestFramework runner,
      boolean hasSeveralRecipes,
      boolean isOnlyJob,
      @Nullable UserTerminal terminal) {
    this.job = job;
    this.runner = runner;
    this.hasSeveralRecipes = hasSeveralRecipes;
    this.isOnlyJob = isOnlyJob;
    this.terminal = terminal;
  }

  CellJob job() {
    return job;
  }

  boolean collectsOnly() {
    return display != null && display.collectsOnly();
  }

  /**
   * Returns whether an interrupt has ended the run. If so, one of its results says where it was.
   */
  boolean wasInterrupted() {
    return wasInterrupted;
  }

  /** Returns why the job could not leave out the patch that it was to run without. */
  Optional<String> whyPatchIsInseparable() {
    return Optional.ofNullable(whyPatchIsInseparable);
  }

  /** Returns the job's results so far. Empty until the job has begun. */
  Optional<CellResults> results() {
    return Optional.ofNullable(started);
  }

  /** Returns pytest's final summary sections. Empty until the suite ends. */
  ClosingNotes closingNotes() {
    return request == null ? ClosingNotes.NONE : request.closingNotes();
  }

  /** Returns what the job has written for pytest's {@code --junitxml}, by file. */
  Map<Path, byte[]> junitXml() {
    return request == null ? Map.of() : request.junitXml();
  }

  /** Runs the job, and passes each result to the listener as it comes. */
  void run(Consumer<CellResults> onStart, ResultListener listener) {
    this.onStart = onStart;
    this.listener = listener;
    runQuietly();
  }

  /** Passes the results of a job that has already ended to a listener. */
  void replay(ResultListener late) {
    if (display != null) {
      late.collected(display, (int) results.stream().filter(each -> !each.isOfSession()).count());
    }
    for (TestResult result : results) {
      if (!result.isOfSession()) {
        late.testStarted(result.id());
      }
      late.testFinished(result);
    }
  }

  /** Runs the job and returns its results. A failure becomes a result, and is not thrown. */
  CellResults runQuietly() {
    List<Failure> failures = new ArrayList<>();
    try {
      Optional<Recipe> recipe = job.cell().recipe();
      Optional<String> skip = recipe.flatMap(this::reasonToSkip);
      if (skip.isPresent()) {
        failures.add(Failure.of(FailureKind.SKIP, skip.get()));
      } else {
        planAndRun(recipe, failures);
      }
    } catch (RuntimeException | AssertionError e) {
      failures.add(0, Failure.caught(e));
      if (e.getCause() instanceof InseparablePatchException inseparable) {
        whyPatchIsInseparable = inseparable.getMessage();
      }
    }
    // After an interrupted test, a failure of the session is only a consequence, so it is not
    // reported.
    if (!wasInterrupted && Thread.currentThread().isInterrupted()) {
      wasInterrupted = true;
      endSession(Failure.interrupt(Failure.join(failures).orElse(null)));
    } else if (!wasInterrupted && !failures.isEmpty()) {
      endSession(Failure.join(failures).orElseThrow());
    }
    return Objects.requireNonNull(started);
  }

  /** Plans the cell and runs the job on a new interpreter. Adds the failures outside its tests. */
  private void planAndRun(Optional<Recipe> recipe, List<Failure> failures) {
    Cell cell = job.cell();
    Optional<String> pytest = job.hasSuite() ? runner.requirement() : Optional.empty();
    BootHints hints = new BootHints(pytest.isPresent(), isOnlyJob);
    Plan plan = Pipeline.plan(cell, pytest, hints);
    try (Interpreter interpreter = cell.session().interpreters().create("", plan.setup(), hints)) {
      Scope scope = new Scope("", null, interpreter, Scope.Lifetime.FACTORY);
      try {
        runIn(scope, plan, recipe).ifPresent(failures::add);
      } finally {
        scope.finish().ifPresent(failures::add);
      }
    }
  }

  /** Runs the imports and the suite. Returns the failure that keeps the suite from running. */
  private Optional<Failure> runIn(Scope scope, Plan plan, Optional<Recipe> recipe) {
    begin(scope.start().toString());
    CompletableFuture<List<TestResult>> imports = checkImports(job.cell(), recipe, plan.setup());
    Optional<Failure> failure;
    try {
      failure = job.hasSuite() ? collect(scope, plan) : Optional.empty();
    } finally {
      if (listener != null && display != null) {
        listener.collected(display, tests.size() + imports.join().size());
      }
      for (TestResult result : imports.join()) {
        announce(result.id());
        add(result);
      }
    }
    if (failure.isEmpty()) {
      runTests();
    }
    return failure;
  }

  private void runTests() {
    for (CollectedTest test : tests) {
      if (wasInterrupted || (collectsOnly() && !test.item().isFile())) {
        continue;
      }
      announce(test.item().id());
      TestResult result;
      try {
        result = test.execution().run();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        result = test.item().notRun(Failure.interrupt(null));
      }
      wasInterrupted = Thread.currentThread().isInterrupted();
      add(
          wasInterrupted
              ? result.with(Outcome.ERROR, Failure.interrupt(result.failure().orElse(null)))
              : result);
    }
    for (TestResult result : finishedAhead.get()) {
      announce(result.id());
      add(result);
    }
  }

  private void endSession(Failure reason) {
    if (started == null) {
      begin(null);
    }
    add(job.sessionResult(reason));
  }

  private Optional<String> reasonToSkip(Recipe recipe) {
    if (recipe.isStaticLibrary()) {
      return Optional.of("a static library cannot be installed");
    } else if (recipe.isDisabled() && hasSeveralRecipes) {
      return Optional.of("the recipe is disabled");
    }
    return recipe.imports().isEmpty() && !job.hasSuite()
        ? Optional.of("the recipe lists no module to import, and has no test")
        : Optional.empty();
  }

  /** Checks the recipe's imports in the background, while the tests are being collected. */
  private static CompletableFuture<List<TestResult>> checkImports(
      Cell cell, Optional<Recipe> recipe, GuestSetup setup) {
    if (recipe.isEmpty()) {
      return CompletableFuture.completedFuture(List.of());
    }
    Shard shard = Shard.of(cell.spec().configuration());
    String file = String.valueOf(cell.spec().recipe());
    return CompletableFuture.supplyAsync(
        () -> cell.session().importCheck().results(recipe.get(), file, setup, shard),
        Threads::execute);
  }

  /** Collects the tests of the suite. Returns the failure that keeps them from running. */
  private Optional<Failure> collect(Scope scope, Plan plan) {
    InputStream stdin = terminal == null ? null : terminal.stdin();
    if (stdin != null) {
      scope.output().settings().stdin(stdin);
    }
    RunSpec spec = job.cell().spec();
    request =
        SuiteSettings.of(
            scope,
            plan,
            runner,
            job.arguments(),
            true,
            List.of(),
            terminal == null ? null : terminal.settings());
    // An empty selection is allowed with several recipes, since a filter may select another
    // recipe's tests. It is also allowed without a patch, since a file may then skip itself.
    TestCollector.Selected suite =
        TestCollector.collect(request, !hasSeveralRecipes && spec.omittedPatch() == null);
    if (suite.failure().isPresent()) {
      return suite.failure();
    }
    display = suite.display();
    finishedAhead = suite.finishedAhead();
    if (display.command() != null) {
      job.cell().session().progress().sayOnce("With your arguments: " + display.command());
    }
    if (display.debugs() && stdin == null) {
      return Optional.of(
          Failure.of(FailureKind.SETUP, "--pdb and --trace need one job at a time. Add --jobs 1."));
    }
    tests = suite.tests();
    return Optional.empty();
  }

  /** Announces the start of the job. {@code runtime} is null if no interpreter has booted. */
  private void begin(@Nullable String runtime) {
    Cell cell = job.cell();
    started =
        new CellResults(cell, runtime != null ? runtime : cell.name(), runtime != null, results);
    onStart.accept(started);
  }

  private void announce(String id) {
    if (listener != null) {
      listener.testStarted(id);
    }
  }

  private void add(TestResult result) {
    results.add(result);
    if (listener != null) {
      listener.testFinished(result);
    }
  }
}
