package io.github.junitpyodide.internal.run;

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
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** Runs one job: the imports of its recipe, and its suite. */
final class JobRun {
  private final SuiteJob job;
  private final SuiteRunner runner;
  private final boolean hasSeveralRecipes;
  private final Consumer<CellResults> onStart;
  private final Consumer<TestResult> onResult;
  private final List<TestResult> results = new ArrayList<>();
  private @Nullable CellResults started;

  JobRun(
      SuiteJob job,
      SuiteRunner runner,
      boolean hasSeveralRecipes,
      Consumer<CellResults> onStart,
      Consumer<TestResult> onResult) {
    this.job = job;
    this.runner = runner;
    this.hasSeveralRecipes = hasSeveralRecipes;
    this.onStart = onStart;
    this.onResult = onResult;
  }

  /** One that tells nobody of its progress. */
  JobRun(SuiteJob job, SuiteRunner runner, boolean hasSeveralRecipes) {
    this(job, runner, hasSeveralRecipes, unused -> {}, unused -> {});
  }

  /** Any failure is among the results. */
  CellResults run() throws InterruptedException {
    Cell cell = job.cell();
    try (Interpreter interpreter = cell.newInterpreterWithoutImportCheck();
        Scope scope = new Scope("", null, interpreter, Scope.Lifetime.FACTORY)) {
      Optional<Recipe> recipe =
          cell.spec().recipe() == null ? Optional.empty() : cell.patches().recipe();
      Optional<String> skip = recipe.flatMap(this::reasonToSkip);
      if (skip.isPresent()) {
        throw new TestAbortedException(skip.get());
      }
      begin(scope.start().toString());
      CompletableFuture<List<TestResult>> imports = checkImports(cell, recipe, interpreter.plan());
      List<CollectedTest> tests;
      try {
        tests = job.hasSuite() ? collect(scope) : List.of();
      } finally {
        for (TestResult result : imports.join()) {
          add(result);
        }
      }
      for (CollectedTest test : tests) {
        add(test.execution().run());
      }
    } catch (RuntimeException | AssertionError e) {
      if (started == null) {
        begin(null);
      }
      add(job.sessionResult(e));
    }
    return Objects.requireNonNull(started);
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

  private List<CollectedTest> collect(Scope scope) {
    SuiteRequest request =
        SuiteRequest.of(scope, job.cell().spec(), runner, job.arguments(), List.of());
    // A filter may select another recipe's tests, and a file may skip itself without a patch.
    return hasSeveralRecipes || job.cell().spec().omittedPatch() != null
        ? Suite.collectIfAny(request)
        : Suite.collect(request);
  }

  /** The runtime is null if no interpreter has booted. */
  private void begin(@Nullable String runtime) {
    Cell cell = job.cell();
    started =
        new CellResults(cell, runtime != null ? runtime : cell.name(), runtime != null, results);
    onStart.accept(started);
  }

  private void add(TestResult result) {
    results.add(result);
    onResult.accept(result);
  }
}
