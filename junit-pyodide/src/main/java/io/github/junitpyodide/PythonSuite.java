package io.github.junitpyodide;

import static org.apiguardian.api.API.Status.STABLE;

import io.github.junitpyodide.internal.jupiter.DynamicSuite;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.DynamicNode;

/**
 * Runs a package's own tests, each as a dynamic test. Return the stream from a
 * {@code @TestFactory}.
 *
 * <pre>{@code
 * @TestFactory
 * Stream<DynamicNode> unit(Pyodide py) {
 *   py.files().copyIn(Path.of("src/test/python"), "tests");
 *   return PythonSuite.unittest(py, "tests");
 * }
 * }</pre>
 *
 * <p>Paths in the arguments are relative to {@link RunInPyodide#project}. Without a project they
 * are paths in the guest, so copy the tests in first. A crash or an exceeded limit fails one test.
 * The suite then continues on a new interpreter, on which the method's earlier calls are repeated.
 * A suite that finds no test, or ends in a way that its tests do not explain, fails the method.
 *
 * <p>Tests to skip or to expect to fail are read from {@code <TestClass>-known-failures.txt} beside
 * the test class, and from each file of the host that an argument {@code --known-failures=PATH}
 * names.
 */
@API(status = STABLE, since = "0.1")
public final class PythonSuite {
  private PythonSuite() {}

  /**
   * Runs one session of pytest with the given arguments. pytest is installed if the packages do not
   * include it.
   */
  public static Stream<DynamicNode> pytest(Pyodide py, String... args) {
    return DynamicSuite.of(py, TestFramework.PYTEST, List.of(args));
  }

  /**
   * Runs unittest with the arguments of {@code python -m unittest}. If the first argument is a
   * directory, tests are discovered in it.
   */
  public static Stream<DynamicNode> unittest(Pyodide py, String... args) {
    return DynamicSuite.of(py, TestFramework.UNITTEST, List.of(args));
  }

  /**
   * Runs doctest, with one test for each docstring or text file with examples. The arguments are
   * modules, packages, files, directories, and options such as {@code "-o", "ELLIPSIS"}.
   */
  public static Stream<DynamicNode> doctest(Pyodide py, String... args) {
    return DynamicSuite.of(py, TestFramework.DOCTEST, List.of(args));
  }
}
