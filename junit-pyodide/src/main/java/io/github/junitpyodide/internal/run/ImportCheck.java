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
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.opentest4j.TestAbortedException;

/** Imports a recipe's modules on an interpreter of its own, so that tests find none imported. */
final class ImportCheck {
  private static final Set<List<Object>> PASSED = ConcurrentHashMap.newKeySet();

  private ImportCheck() {}

  static void run(Recipe recipe, Plan plan) {
    List<Object> key =
        List.of(
            recipe.imports(),
            plan.launcher().kind(),
            plan.runtime().fingerprint(),
            plan.packages().stream().map(PlannedPackage::sha256).toList(),
            plan.files(),
            plan.env());
    if (recipe.imports().isEmpty() || PASSED.contains(key)) {
      return;
    }
    String name = "The import check of " + recipe.name();
    Interpreter interpreter = new Interpreter(name, () -> plan);
    try {
      ScopedPyodide python =
          new ScopedPyodide(new Scope(name, null, interpreter, Scope.Lifetime.TEST));
      for (String module : recipe.imports()) {
        try {
          python.eval("__import__").call(module);
        } catch (PythonException
            | PyodideCrashException
            | PyodideLimitException
            | TestAbortedException
            | AssertionError e) {
          throw new PyodideSetupException(
              "The module %s, which %s lists, cannot be imported. Patch the package, add what it needs to requirements/run, or correct the list.\n%s"
                  .formatted(module, recipe.file(), e.getMessage()),
              e);
        }
      }
    } finally {
      interpreter.stop();
    }
    PASSED.add(key);
  }
}
