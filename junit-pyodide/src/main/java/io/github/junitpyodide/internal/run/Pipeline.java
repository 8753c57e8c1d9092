package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.plan.PackageLog;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.ResolvedSpec;
import io.github.junitpyodide.internal.support.Background;
import io.github.junitpyodide.internal.support.Progress;
import java.util.Map;
import java.util.Optional;

/**
 * Takes a cell from its spec to its plan, by calling each stage in turn: the resolved spec, the
 * wheels under test, and the packages. The runtime is fetched and booted while the packages are
 * planned.
 */
public final class Pipeline {
  private Pipeline() {}

  /**
   * Plans a cell.
   *
   * @param pytest the requirement of pytest, if it is known that the interpreter will run it
   * @param hints the hints for the interpreter that will be made from the plan
   */
  public static Plan plan(Cell cell, Optional<String> pytest, BootHints hints) {
    return plan(cell.session(), cell.resolve(), cell.packageLog(), pytest, hints);
  }

  /** Runs the stages that follow the resolved spec. The log gets every planned package. */
  public static Plan plan(
      Session session,
      ResolvedSpec resolved,
      PackageLog log,
      Optional<String> pytest,
      BootHints hints) {
    Map<String, Wheel> wheels = resolved.findWheels();
    Planner planner = new Planner(resolved, wheels, log);
    String fetching = "Fetching Pyodide " + resolved.release().version();
    try (Progress.Activity downloads = session.progress().downloads().group();
        Background<RuntimeDirectory> runtime = Background.start(fetching, resolved::fetchRuntime);
        Background<Boolean> boot =
            Background.start("The boot", () -> bootAhead(session, resolved, runtime, hints))) {
      Plan plan = planner.plan(resolved.pendingRuntime(runtime::get), pytest);
      var unused = boot.get();
      return plan;
    }
  }

  /**
   * Plans a cell, and makes it a set-up error if a module of its recipe cannot be imported. This is
   * for JUnit. The command line reports those imports as tests.
   */
  public static Plan planAndCheckImports(Cell cell, BootHints hints) {
    Plan plan = plan(cell, Optional.empty(), hints);
    // In a run that omits a patch, a failing import must fail the test and not the set-up.
    if (cell.spec().omittedPatch() == null) {
      cell.recipe().ifPresent(recipe -> cell.session().importCheck().require(recipe, plan.setup()));
    }
    return plan;
  }

  /** Returns false if the boot cannot start. Planning or the real boot then reports the error. */
  private static boolean bootAhead(
      Session session,
      ResolvedSpec resolved,
      Background<RuntimeDirectory> runtime,
      BootHints hints) {
    try {
      session
          .interpreters()
          .bootAhead(resolved.launcher(), runtime.get(), resolved.env(), resolved.options(), hints);
      return true;
    } catch (PyodideSetupException e) {
      return false;
    }
  }
}
