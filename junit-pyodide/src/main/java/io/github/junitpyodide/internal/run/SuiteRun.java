package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.run.suite.CollectedTest;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.run.suite.Suite;
import io.github.junitpyodide.internal.run.suite.SuiteRequest;
import io.github.junitpyodide.internal.run.suite.SuiteRunner;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** Runs some jobs to their ends, one after another. */
public final class SuiteRun {
  private static final ResultListener NO_LISTENER =
      new ResultListener() {
        @Override
        public void cellStarted(String runtime) {}

        @Override
        public void testFinished(TestResult result) {}
      };

  private final SuiteRunner runner;
  private final ResultListener listener;
  private final boolean hasSeveralRecipes;
  private final List<CellResults> finished = new ArrayList<>();
  private boolean anySuiteHadTests;

  private SuiteRun(SuiteRunner runner, ResultListener listener, boolean hasSeveralRecipes) {
    this.runner = runner;
    this.listener = listener;
    this.hasSeveralRecipes = hasSeveralRecipes;
  }

  /**
   * Returns, for each job, the results that the listener has received. A job that fails does not
   * stop the rest.
   */
  public static List<CellResults> run(
      List<SuiteJob> jobs, SuiteRunner runner, ResultListener listener)
      throws InterruptedException {
    long recipes = jobs.stream().map(job -> job.cell().spec().recipe()).distinct().count();
    SuiteRun run = new SuiteRun(runner, listener, recipes > 1);
    for (SuiteJob job : jobs) {
      run.runJob(job);
    }
    CellResults last = run.finished.get(jobs.size() - 1);
    if (last.cell().spec().recipe() != null && run.hasFoundNoTest(jobs)) {
      run.endSession(
          last,
          new PyodideSetupException(
              "No recipe has a test to run. Check pytest's filters, and that a recipe has test_*.py files or lists its modules in package/top-level."));
    }
    return List.copyOf(run.finished);
  }

  /** Runs one job, and tells nobody of its progress. */
  static CellResults quietly(SuiteJob job, SuiteRunner runner) throws InterruptedException {
    SuiteRun run = new SuiteRun(runner, NO_LISTENER, false);
    run.runJob(job);
    return run.finished.get(0);
  }

  /** A run that is red anyway, or is one shard of several, needs no error for that. */
  private boolean hasFoundNoTest(List<SuiteJob> jobs) {
    if (finished.stream().anyMatch(each -> !each.red().isEmpty())
        || Shard.of(jobs.get(0).cell().spec().configuration()).count() > 1) {
      return false;
    }
    return jobs.stream().anyMatch(SuiteJob::hasSuite)
        ? !anySuiteHadTests
        : finished.stream().allMatch(each -> each.count(TestResult.Status.PASSED) == 0);
  }

  private void runJob(SuiteJob job) throws InterruptedException {
    Cell cell = job.cell();
    CellResults results = null;
    try (Interpreter interpreter = cell.newInterpreterWithoutImportCheck();
        Scope scope = new Scope("", null, interpreter, Scope.Lifetime.FACTORY)) {
      Optional<Recipe> recipe =
          cell.spec().recipe() == null ? Optional.empty() : cell.patches().recipe();
      Optional<String> skip = recipe.flatMap(each -> reasonToSkip(each, job));
      if (skip.isPresent()) {
        throw new TestAbortedException(skip.get());
      }
      results = begin(cell, scope.start().toString());
      CompletableFuture<List<TestResult>> imports = checkImports(cell, recipe, interpreter.plan());
      List<CollectedTest> tests;
      try {
        tests = job.hasSuite() ? collect(job, scope) : List.of();
      } finally {
        for (TestResult result : imports.join()) {
          add(results, result);
        }
      }
      anySuiteHadTests |= !tests.isEmpty();
      for (CollectedTest test : tests) {
        add(results, test.execution().run());
      }
    } catch (RuntimeException | AssertionError e) {
      endSession(results != null ? results : begin(cell, null), e);
    }
  }

  private Optional<String> reasonToSkip(Recipe recipe, SuiteJob job) {
    if (recipe.isStaticLibrary()) {
      return Optional.of("a static library cannot be installed");
    } else if (recipe.isDisabled() && hasSeveralRecipes) {
      return Optional.of("the recipe is disabled");
    }
    return recipe.imports().isEmpty() && !job.hasSuite()
        ? Optional.of("the recipe lists no module to import, and has no test")
        : Optional.empty();
  }

  /** In the background, since collecting the tests takes as long. */
  private static CompletableFuture<List<TestResult>> checkImports(
      Cell cell, Optional<Recipe> recipe, Plan plan) {
    if (recipe.isEmpty()) {
      return CompletableFuture.completedFuture(List.of());
    }
    Shard shard = Shard.of(cell.spec().configuration());
    String file = String.valueOf(cell.spec().recipe());
    return CompletableFuture.supplyAsync(
        () -> ImportCheck.results(recipe.get(), file, plan, shard), Threads::execute);
  }

  private List<CollectedTest> collect(SuiteJob job, Scope scope) {
    SuiteRequest request =
        SuiteRequest.of(scope, job.cell().spec(), runner, job.arguments(), List.of());
    // A filter may select another recipe's tests, and a file may skip itself without a patch.
    return hasSeveralRecipes || job.cell().spec().omittedPatch() != null
        ? Suite.collectIfAny(request)
        : Suite.collect(request);
  }

  /** The runtime is null if no interpreter has booted. */
  private CellResults begin(Cell cell, @Nullable String runtime) {
    CellResults results =
        new CellResults(
            cell, runtime != null ? runtime : cell.name(), runtime != null, new ArrayList<>());
    if (finished.isEmpty() || !finished.get(finished.size() - 1).isOfSameCellAs(results)) {
      listener.cellStarted(results.runtime());
    }
    finished.add(results);
    return results;
  }

  private void add(CellResults results, TestResult result) {
    results.results().add(result);
    listener.testFinished(result);
  }

  private void endSession(CellResults results, Throwable reason) {
    String recipe = results.cell().spec().recipe();
    add(
        results,
        recipe == null ? TestResult.ofSession(reason) : TestResult.ofSession(recipe, reason));
  }
}
