package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.run.suite.CollectedTest;
import io.github.junitpyodide.internal.run.suite.Suite;
import io.github.junitpyodide.internal.run.suite.SuiteRequest;
import io.github.junitpyodide.internal.run.suite.SuiteRunner;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.ArrayList;
import java.util.List;

/** Runs a suite to its end in each of some cells, one after another. */
public final class SuiteRun {
  private final SuiteRunner runner;
  private final List<String> arguments;
  private final ResultListener listener;
  private final List<CellResults> finished = new ArrayList<>();

  private SuiteRun(SuiteRunner runner, List<String> arguments, ResultListener listener) {
    this.runner = runner;
    this.arguments = arguments;
    this.listener = listener;
  }

  /**
   * Returns the results that the listener has received. A cell that fails does not stop the rest.
   */
  public static List<CellResults> run(
      List<Cell> cells, SuiteRunner runner, List<String> arguments, ResultListener listener)
      throws InterruptedException {
    SuiteRun run = new SuiteRun(runner, arguments, listener);
    for (Cell cell : cells) {
      run.runCell(cell);
    }
    return List.copyOf(run.finished);
  }

  private void runCell(Cell cell) throws InterruptedException {
    List<TestResult> results = null;
    try (Interpreter interpreter = cell.newInterpreter("");
        Scope scope = new Scope("", null, interpreter, Scope.Lifetime.FACTORY)) {
      results = begin(cell, scope.start().toString());
      for (CollectedTest test :
          Suite.collect(SuiteRequest.of(scope, cell.spec(), runner, arguments, List.of()))) {
        TestResult result = test.execution().run();
        results.add(result);
        listener.testFinished(result);
      }
    } catch (RuntimeException | AssertionError e) {
      endSession(results != null ? results : begin(cell, cell.name()), e);
    }
  }

  private List<TestResult> begin(Cell cell, String runtime) {
    List<TestResult> results = new ArrayList<>();
    finished.add(new CellResults(cell, runtime, results));
    listener.cellStarted(runtime);
    return results;
  }

  private void endSession(List<TestResult> results, Throwable reason) {
    TestResult result = TestResult.ofSession(reason);
    results.add(result);
    listener.testFinished(result);
  }
}
