package io.github.junitpyodide.internal.run.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.engine.support.descriptor.FilePosition;
import org.junit.platform.engine.support.descriptor.FileSource;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Runs suites of pytest, unittest and doctest on each engine. */
@NeedsPyodide
public class SuitesTest {
  public static final String SUITES = "../fixtures/suites/";

  @BeforeAll
  static void compile() {
    Stream.of(Pytest.class, Trouble.class, WithoutPytest.class).forEach(Kit::compileForGraalWasm);
  }

  @RunInPyodide(files = SUITES + "outcomes")
  static class Pytest {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "outcomes");
    }
  }

  @OnEachEngine
  void givesTheOutcomesOfPytest(Engine engine) {
    String kinds = "suite/outcomes/test_kinds.py/";
    String ids = kinds + "TestGroup/test_ids/test_ids";
    assertThat(Kit.run(Pytest.class, engine).statuses())
        .contains(
            entry(kinds + "test_passes", "passed"),
            entry(kinds + "test_skipif", "aborted"),
            entry(kinds + "test_xfail", "aborted"),
            entry(kinds + "test_xpass", "passed"),
            entry(kinds + "test_strict_xpass", "failed"),
            entry(kinds + "test_exits", "failed"),
            entry(ids + "[a::b]", "passed"),
            entry(ids + "[c[d]]", "passed"),
            entry(ids + "[e/f]", "failed"),
            entry(ids + "[\\xe9\\U0001f40d]", "passed"),
            entry(ids + "[<&>]", "passed"),
            entry("suite/outcomes/test_skipped_module.py", "aborted"))
        .hasSize(25);
  }

  @OnEachEngine
  void explainsAFailure(Engine engine) {
    Outcomes outcomes = Kit.run(Pytest.class, engine);
    AssertionFailedError failure = outcomes.failure("test_fails", AssertionFailedError.class);
    assertThat(failure)
        .hasMessageStartingWith("assert {'a': [1, 2]} == {'a': [1, 3]}")
        .hasMessageContainingAll(
            "Differing items",
            "outcomes/test_kinds.py:15",
            "to stdout",
            "to stderr",
            "to the log",
            "on Pyodide");
    assertThat(failure.getExpected().getStringRepresentation()).isEqualTo("{'a': [1, 3]}");
    assertThat(failure.getStackTrace()[0]).hasToString("test_kinds.test_fails(test_kinds.py:15)");
    assertThat(outcomes.failure("test_raises", PythonException.class).pythonType())
        .isEqualTo("KeyError");
    assertThat(outcomes.failure("test_skipif", TestAbortedException.class)).hasMessage("not here");
    assertThat(outcomes.failure("test_xfail", TestAbortedException.class))
        .hasMessage("Expected failure: known");
    assertThat(outcomes.failure("test_strict_xpass", AssertionFailedError.class))
        .hasMessageContaining("must fail");
    assertThat(outcomes.failure("test_subtests", AssertionFailedError.class))
        .hasMessageContaining("(number=1)");
  }

  @OnEachEngine
  void aBrokenFixtureOrFileIsAnError(Engine engine) {
    Outcomes outcomes = Kit.run(Pytest.class, engine);
    assertThat(outcomes.failure("test_set_up", PythonException.class))
        .hasMessageContainingAll("== 3", "in the test's set-up");
    assertThat(outcomes.failure("test_tear_down", PythonException.class))
        .hasMessageContainingAll("cannot clean", "tear-down");
    assertThat(outcomes.failure("test_skips_and_tear_down", PythonException.class))
        .hasMessageContaining("cannot clean");
    assertThat(outcomes.failure("test_no_such_fixture", PythonException.class))
        .hasMessageContaining("fixture 'nowhere' not found");
    assertThat(outcomes.failure("test_cannot_import.py", PythonException.class))
        .hasMessageContainingAll("No module named 'no_such_module'", "test_cannot_import.py:1");
  }

  @OnEachEngine
  void awaitsAsyncTests(Engine engine) {
    Outcomes outcomes = Kit.run(Pytest.class, engine);
    outcomes.assertPassed("test_awaits", "TestIsolated/test_method");
    assertThat(outcomes.failure("test_fails_after_waiting", PythonException.class))
        .hasMessageContainingAll("late", "test_async.py:26");
    assertThat(outcomes.failure("test_generator", PythonException.class))
        .hasMessageContaining("did not run");
    assertThat(
            outcomes
                .failure("TestPlain/test_method", AssertionFailedError.class)
                .getActual()
                .getStringRepresentation())
        .isEqualTo("[1]");
  }

  @OnEachEngine
  void linksToTheHostsFiles(Engine engine) throws IOException {
    assertThat(Kit.run(Pytest.class, engine).descriptor("test_fails").getSource())
        .contains(
            FileSource.from(
                Path.of(SUITES, "outcomes/test_kinds.py").toRealPath().toFile(),
                FilePosition.from(11)));
  }

  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*.whl")
  static class Trouble {
    @CpuLimit(3)
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      py.files().copyIn(Path.of(SUITES, "trouble"), "tests");
      py.files().write("written.txt", "by Java".getBytes(UTF_8));
      return PythonSuite.pytest(py, "tests");
    }
  }

  @OnEachEngine
  void aCrashOrALoopFailsOneTest(Engine engine) {
    Outcomes outcomes = Kit.run(Trouble.class, engine, "grace=30s");
    outcomes.assertPassed("test_before", "test_after", "suite");
    assertThat(outcomes.failure("test_crashes", PyodideCrashException.class))
        .hasMessageContainingAll("last words", "test_trouble.py:19");
    assertThat(outcomes.failure("test_loops", PyodideLimitException.class))
        .hasMessageContainingAll("spinning", "@CpuLimit")
        .hasMessageNotContaining("killed");
    assertThat(outcomes.failure("test_awaits_a_loop", PyodideLimitException.class))
        .hasMessageNotContaining("killed");
  }

  @RunInPyodide(
      wheels = Kit.WHEELS + "tiny_ext-*.whl",
      files = {SUITES + "units", SUITES + "docs"})
  static class WithoutPytest {
    @TestFactory
    Stream<DynamicNode> both(Pyodide py) {
      return Stream.concat(
          PythonSuite.unittest(py, "units"),
          PythonSuite.doctest(py, "-o", "ELLIPSIS", "docs", "nowhere"));
    }

    @PythonTest("from importlib.util import find_spec; assert not find_spec('pytest')")
    void noPytest() {}
  }

  @OnEachEngine
  void runsUnittest(Engine engine) {
    Outcomes outcomes = Kit.run(WithoutPytest.class, engine);
    outcomes.assertPassed("test_units/Kinds/test_passes", "test_next", "noPytest", "both");
    AssertionFailedError failure = outcomes.failure("test_fails", AssertionFailedError.class);
    assertThat(failure)
        .hasMessageContainingAll("'left' != 'right'", "shown", "units/test_units.py:21");
    assertThat(failure.getActual().getStringRepresentation()).isEqualTo("left");
    outcomes.failure("test_raises", PythonException.class);
    outcomes.failure("test_crashes", PyodideCrashException.class);
    outcomes.failure("test_expected", TestAbortedException.class);
    outcomes.failure("test_unexpected", AssertionFailedError.class);
    assertThat(outcomes.failure("test_skipped", TestAbortedException.class)).hasMessage("not here");
    assertThat(outcomes.failure("test_subtests", AssertionFailedError.class))
        .hasMessageContaining("(number=1)");
    assertThat(outcomes.failure("test_async", AssertionFailedError.class))
        .hasMessageStartingWith("awaited");
    assertThat(outcomes.failure("test_one", PythonException.class))
        .hasMessageContaining("no set-up");
    assertThat(outcomes.failure("test_two", PythonException.class))
        .hasMessageContaining("no set-up");
    assertThat(outcomes.failure("test_last", PythonException.class))
        .hasMessageContaining("no tear-down");
    assertThat(outcomes.failure("test_cannot_import", PythonException.class))
        .hasMessageContaining("no_such_module");
  }

  @OnEachEngine
  void runsDoctest(Engine engine) {
    Outcomes outcomes = Kit.run(WithoutPytest.class, engine);
    outcomes.assertPassed("documented/documented", "docs/guide.txt");
    AssertionFailedError failure = outcomes.failure("double", AssertionFailedError.class);
    assertThat(failure).hasMessageContainingAll("Expected:", "docs/documented.py:9: >>> double(2)");
    assertThat(failure.getActual().getStringRepresentation()).isEqualTo("4\n");
    assertThat(outcomes.failure("raises", PythonException.class))
        .hasMessageContainingAll("KeyError", "documented.py:19");
    outcomes.failure("skipped", TestAbortedException.class);
    assertThat(outcomes.failure("nowhere", PythonException.class))
        .hasMessageContaining("No module named");
  }

  @RunInPyodide(version = "0.25", requirements = "pytest==7.2.2", files = SUITES + "outcomes")
  static class OldPytest {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      assertThat(py.eval("__import__('pytest').__version__", String.class)).isEqualTo("7.2.2");
      return PythonSuite.pytest(py, "outcomes");
    }
  }

  @Test
  void theOldestPytestGivesTheSameOutcomes() {
    assertThat(Kit.run(OldPytest.class, Engine.NODE).statuses())
        .isEqualTo(Kit.run(Pytest.class, Engine.NODE).statuses());
  }
}
