package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point at which a suite waits for the host. From these pauses, the host knows which file or test
 * a crash or a hang belongs to.
 */
public sealed interface PausePoint {
  record BeforeCollecting(SuiteNode file) implements PausePoint {}

  record AfterCollecting(SuiteNode node) implements PausePoint {}

  record BeforeFirstTest(
      List<SuiteNode> tests, @Nullable Parallelism parallelism, @Nullable Display display)
      implements PausePoint {}

  /**
   * The parallelism that a suite's own configuration asks for, as with xdist's {@code -n}.
   *
   * @param interpreters the number of interpreters, or null for one on each core
   * @param most an upper limit on the number of interpreters, or null for none
   * @param groups the name of each test's group; the tests of a group run on the same interpreter
   */
  record Parallelism(@Nullable Integer interpreters, @Nullable Integer most, List<String> groups) {}

  /** The test at this position has run. The output is what its runner has captured. */
  record AfterTest(int position, String stdout, String stderr, boolean unexpectedPass)
      implements PausePoint {}

  /**
   * A test, or a file or class of tests.
   *
   * @param id the id that the test framework gives the node
   * @param names the node's path in the tree of tests
   */
  record SuiteNode(String id, List<String> names, String file, int line) {}
}
