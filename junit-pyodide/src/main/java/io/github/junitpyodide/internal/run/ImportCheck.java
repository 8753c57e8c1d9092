package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.GuestSetup;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Interpreters;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.api.Values;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureExceptions;
import io.github.junitpyodide.internal.interpreter.protocol.Request.InvokeMember;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.run.suite.TestResult.ResultSubject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Imports a recipe's modules on an interpreter of its own, so that the tests' interpreter starts
 * with none of them imported.
 */
final class ImportCheck {

  private final Interpreters interpreters;

  /** The checks that have passed, which the further classes of a run need not repeat. */
  private final Set<List<Object>> passed = ConcurrentHashMap.newKeySet();

  ImportCheck(Interpreters interpreters) {
    this.interpreters = interpreters;
  }

  /** Throws a set-up error if a module cannot be imported. */
  void require(Recipe recipe, GuestSetup setup) {
    List<Object> key =
        List.of(
            recipe.imports(),
            setup.launcher().kind(),
            setup.runtime().fingerprint(),
            setup.packages().stream().map(PlannedPackage::sha256).toList(),
            setup.files(),
            setup.env());
    if (passed.contains(key)) {
      return;
    }
    try (Interpreter interpreter = interpreters.create(nameOf(recipe), setup, BootHints.NONE)) {
      Scope scope = new Scope(nameOf(recipe), null, interpreter, Scope.Lifetime.TEST);
      for (String module : recipe.imports()) {
        Failure failure = tryImport(scope, module).orElse(null);
        if (failure != null) {
          throw new PyodideSetupException(
              "The module %s, which %s lists, cannot be imported. Patch the package, add what it needs to requirements/run, or correct the list.\n%s"
                  .formatted(module, recipe.file(), failure.message()),
              FailureExceptions.of(failure));
        }
      }
    }
    passed.add(key);
  }

  /**
   * Returns a test result for each module of this shard.
   *
   * @param file the recipe's path, with which the tests' ids begin
   */
  List<TestResult> results(Recipe recipe, String file, GuestSetup setup, Shard shard) {
    List<TestResult> results = new ArrayList<>();
    try (Interpreter interpreter = interpreters.create("", setup, BootHints.NONE)) {
      for (String module : recipe.imports()) {
        List<String> names = List.of(file, "import " + module);
        String id = String.join("::", names);
        if (!shard.holds(id)) {
          continue;
        }
        long start = System.nanoTime();
        Scope scope = new Scope(nameOf(recipe), null, interpreter, Scope.Lifetime.TEST);
        Optional<Failure> failure = Optional.empty();
        List<Failure> errors = new ArrayList<>();
        try {
          failure = tryImport(scope, module);
        } catch (RuntimeException | AssertionError e) {
          errors.add(Failure.caught(e));
        }
        scope.finish().ifPresent(errors::add);
        Outcome outcome = failure.isEmpty() ? Outcome.PASSED : Outcome.FAILED;
        if (!errors.isEmpty()) {
          outcome = Outcome.ERROR;
          failure = Failure.join(errors);
        }
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        results.add(
            new TestResult(ResultSubject.IMPORT, id, names, outcome, took, failure, List.of()));
      }
    }
    return results;
  }

  private static String nameOf(Recipe recipe) {
    return "The import check of " + recipe.name();
  }

  private static Optional<Failure> tryImport(Scope scope, String module) {
    ToPython values = Values.writer(scope);
    InvokeMember request =
        new InvokeMember("builtins", List.of("__import__"), values.writeEach(List.of(module)));
    return scope.attempt(Call.of(request, values.blobs()));
  }
}
