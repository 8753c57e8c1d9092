package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.run.suite.TestResult.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.opentest4j.TestAbortedException;

/** Imports a recipe's modules on an interpreter of its own, so that tests find none imported. */
final class ImportCheck {
  /** How the name of an import's test begins. No function's name has a space. */
  private static final String NAME = "import ";

  private static final Set<List<Object>> PASSED = ConcurrentHashMap.newKeySet();

  private ImportCheck() {}

  /** A module that cannot be imported is a set-up error. */
  static void require(Recipe recipe, Plan plan) {
    List<Object> key =
        List.of(
            recipe.imports(),
            plan.launcher().kind(),
            plan.runtime().fingerprint(),
            plan.packages().stream().map(PlannedPackage::sha256).toList(),
            plan.files(),
            plan.env());
    if (PASSED.contains(key)) {
      return;
    }
    try (Interpreter interpreter = new Interpreter(nameOf(recipe), () -> plan)) {
      Scope scope = new Scope(nameOf(recipe), null, interpreter, Scope.Lifetime.TEST);
      for (String module : recipe.imports()) {
        Throwable failure = tryImport(scope, module).orElse(null);
        if (failure != null) {
          throw new PyodideSetupException(
              "The module %s, which %s lists, cannot be imported. Patch the package, add what it needs to requirements/run, or correct the list.\n%s"
                  .formatted(module, recipe.file(), failure.getMessage()),
              failure);
        }
      }
    }
    PASSED.add(key);
  }

  /**
   * Each module of this shard is a test.
   *
   * @param file the recipe's path, with which the tests' ids begin
   */
  static List<TestResult> results(Recipe recipe, String file, Plan plan, Shard shard) {
    List<TestResult> results = new ArrayList<>();
    try (Interpreter interpreter = new Interpreter("", () -> plan)) {
      for (String module : recipe.imports()) {
        List<String> names = List.of(file, NAME + module);
        String id = String.join("::", names);
        if (!shard.holds(id)) {
          continue;
        }
        long start = System.nanoTime();
        Optional<Throwable> failure;
        Status status;
        try (Scope scope = new Scope(nameOf(recipe), null, interpreter, Scope.Lifetime.TEST)) {
          failure = tryImport(scope, module);
          status = failure.isEmpty() ? Status.PASSED : Status.FAILED;
        } catch (RuntimeException | AssertionError e) {
          failure = Optional.of(e);
          status = Status.ERROR;
        }
        results.add(
            new TestResult(
                id, names, status, Duration.ofNanos(System.nanoTime() - start), failure));
      }
    }
    return results;
  }

  static boolean isImport(TestResult result) {
    return result.names().size() == 2 && result.names().get(1).startsWith(NAME);
  }

  private static String nameOf(Recipe recipe) {
    return "The import check of " + recipe.name();
  }

  private static Optional<Throwable> tryImport(Scope scope, String module) {
    try {
      new ScopedPyodide(scope).eval("__import__").call(module);
      return Optional.empty();
    } catch (PythonException
        | PyodideCrashException
        | PyodideLimitException
        | TestAbortedException
        | AssertionError e) {
      return Optional.of(e);
    }
  }
}
