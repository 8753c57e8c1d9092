package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.SuiteNode;
import io.github.junitpyodide.internal.run.suite.TestResult.ResultSubject;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A Python test, or a file that has given no tests.
 *
 * @param id the runner's name for it
 * @param names its path in the tree
 * @param file its source in the guest
 * @param position its place among the tests that were collected; -1 for a file
 */
public record SuiteItem(String id, List<String> names, String file, int line, int position) {
  static SuiteItem of(SuiteNode node, int position) {
    return new SuiteItem(node.id(), node.names(), node.file(), node.line(), position);
  }

  /** Returns whether the item stands for a file or class that has given no tests. */
  public boolean isFile() {
    return position < 0;
  }

  /** Returns the id without its parameters. */
  String function() {
    int parameters = id.indexOf('[', Math.max(0, id.indexOf("::")));
    return parameters < 0 ? id : id.substring(0, parameters);
  }

  /** Returns the path of the test's class, or of its file if it has no class. */
  List<String> group() {
    return names.subList(0, Math.max(1, names.size() - (function().equals(id) ? 1 : 2)));
  }

  TestResult result(Duration duration, Optional<Failure> failure, boolean outsideTest) {
    return new TestResult(
        ResultSubject.TEST,
        id,
        names,
        TestResult.outcomeOf(failure, outsideTest),
        duration,
        failure,
        List.of());
  }

  /** Returns the item's result for the case that its own code has not run. */
  public TestResult notRun(Failure reason) {
    return result(Duration.ZERO, Optional.of(reason), true);
  }
}
