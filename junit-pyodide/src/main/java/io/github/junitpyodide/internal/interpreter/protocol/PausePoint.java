package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a suite waits for the host, which therefore knows what a crash or a hang belongs to. */
public sealed interface PausePoint {
  record BeforeCollecting(SuiteNode file) implements PausePoint {}

  record AfterCollecting(SuiteNode node) implements PausePoint {}

  record BeforeFirstTest(
      List<SuiteNode> tests, @Nullable Parallelism parallelism, @Nullable Display display)
      implements PausePoint {}

  /**
   * What a suite's own configuration asks for.
   *
   * @param interpreters how many, or null for one a core
   * @param most an upper limit on that
   * @param groups a name for each test. Tests with the same one run on the same interpreter
   */
  record Parallelism(@Nullable Integer interpreters, @Nullable Integer most, List<String> groups) {}

  /** The test at this position has run. The output is what its runner has captured. */
  record AfterTest(int position, String stdout, String stderr, boolean unexpectedPass)
      implements PausePoint {}

  /**
   * A test, or a file or class of tests.
   *
   * @param id as its runner names it
   * @param names its path in the tree
   */
  record SuiteNode(String id, List<String> names, String file, int line) {}
}
