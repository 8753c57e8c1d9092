package io.github.junitpyodide.internal.run.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** A suite is never green by ending early, and no test of it can hold up the rest. */
@NeedsPyodide
class SuiteEndingsTest {
  private static final String SUITES = SuitesTest.SUITES;

  @RunInPyodide(
      files = {SUITES + "plain", SUITES + "endings"},
      isolation = Isolation.PER_TEST)
  static class Endings {
    @TestFactory
    Stream<DynamicNode> selectsNothing(Pyodide py) {
      return PythonSuite.pytest(py, "plain", "-k", "nothing");
    }

    @TestFactory
    Stream<DynamicNode> badOption(Pyodide py) {
      return PythonSuite.pytest(py, "plain", "--no-such-option");
    }

    @TestFactory
    Stream<DynamicNode> badPath(Pyodide py) {
      return PythonSuite.pytest(py, "nowhere");
    }

    @TestFactory
    Stream<DynamicNode> collectOnly(Pyodide py) {
      return PythonSuite.pytest(py, "plain", "--collect-only");
    }

    @TestFactory
    Stream<DynamicNode> setUpOnly(Pyodide py) {
      return PythonSuite.pytest(py, "endings", "--setup-only");
    }

    @TestFactory
    Stream<DynamicNode> exitFirst(Pyodide py) {
      return PythonSuite.pytest(py, "plain", "-x", "-q", "--tb=short");
    }

    private static Stream<DynamicNode> ending(Pyodide py, String how) {
      py.set("how", how);
      py.run("import os; os.environ['ENDING'] = how");
      return PythonSuite.pytest(py, "endings");
    }

    @TestFactory
    Stream<DynamicNode> status(Pyodide py) {
      return ending(py, "status");
    }

    @TestFactory
    Stream<DynamicNode> internal(Pyodide py) {
      return ending(py, "internal");
    }

    @TestFactory
    Stream<DynamicNode> exit(Pyodide py) {
      return ending(py, "exit");
    }

    @TestFactory
    Stream<DynamicNode> noUnittest(Pyodide py) {
      return PythonSuite.unittest(py, "plain", "-p", "nothing*.py");
    }

    @TestFactory
    Stream<DynamicNode> badDoctestOption(Pyodide py) {
      return PythonSuite.doctest(py, "-o", "ELIPSIS", "json");
    }

    @Test
    void notAFactory(Pyodide py) {
      assertThat(PythonSuite.pytest(py, "endings").count()).isPositive();
    }

    @TestFactory
    Stream<DynamicNode> dropped(Pyodide py) {
      var unused = PythonSuite.pytest(py, "endings");
      return Stream.empty();
    }

    @RunInPyodide(files = "../src-test-wheels/tiny-pure/tiny_pure")
    @TestFactory
    Stream<DynamicNode> shadowed(Pyodide py) {
      // This makes tiny_pure a package that is installed, but not under test.
      py.run(
          "import shutil, site; shutil.copytree('tiny_pure', site.getsitepackages()[0] + '/tiny_pure')");
      py.files().write("test_it.py", "import tiny_pure\ndef test_it(): pass".getBytes(UTF_8));
      return PythonSuite.pytest(py);
    }
  }

  private static String refusal(String test) {
    return Kit.run(Endings.class, Engine.NODE)
        .failure(test, PyodideSetupException.class)
        .getMessage();
  }

  @Test
  void aSuiteThatRunsNothingIsRed() {
    assertThat(refusal("selectsNothing")).contains("`pytest plain -k nothing` found no test");
    assertThat(refusal("noUnittest")).contains("found no test");
    assertThat(refusal("badOption")).contains("--no-such-option");
    assertThat(refusal("badPath")).contains("not found: nowhere", "copyIn");
    assertThat(refusal("badDoctestOption")).contains("ELLIPSIS");
    assertThat(refusal("notAFactory")).contains("@TestFactory");
    assertThat(refusal("dropped")).contains("@TestFactory");
    assertThat(refusal("shadowed")).contains("tiny_pure", "hides the installed package");
    Outcomes outcomes = Kit.run(Endings.class, Engine.NODE);
    assertThat(outcomes.failure("collectOnly", IllegalStateException.class))
        .hasMessageContaining("before it ran a test");
    assertThat(outcomes.failure("setUpOnly/endings/test_two.py/test_first", PythonException.class))
        .hasMessageContaining("did not call");
  }

  @Test
  void anEndingThatNoTestExplainsIsRed() {
    Outcomes outcomes = Kit.run(Endings.class, Engine.NODE);
    assertThat(outcomes.failure("status", IllegalStateException.class))
        .hasMessageContaining("status 1 after its tests");
    assertThat(
            outcomes.failure(
                "internal/endings/test_two.py/test_first", IllegalStateException.class))
        .hasMessageContaining("a plugin is broken");
    assertThat(outcomes.failure("exit/endings/test_two.py/test_first", IllegalStateException.class))
        .hasMessageContaining("enough");
    outcomes.failure("exit/endings/test_two.py/test_second", TestAbortedException.class);
  }

  @Test
  void exitFirstSkipsTheRest() {
    Outcomes outcomes = Kit.run(Endings.class, Engine.NODE);
    outcomes.failure("exitFirst/plain/test_plain.py/test_fails", AssertionFailedError.class);
    assertThat(outcomes.failure("TestOther/test_passes", TestAbortedException.class))
        .hasMessageContaining("stopping after 1 failures");
    outcomes.assertPassed("exitFirst");
  }

  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*.whl", files = SUITES + "hangs")
  static class Hangs {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "hangs");
    }
  }

  @Test
  void theTimeLimitIsEachTestsOwn() {
    Outcomes outcomes = Kit.run(Hangs.class, Engine.NODE, "timeout=2s");
    assertThat(outcomes.failure("test_crash_on_import.py", PyodideCrashException.class))
        .hasMessageContaining("test_crash_on_import.py:3");
    assertThat(outcomes.failure("test_in_c", PyodideLimitException.class))
        .hasMessageContaining("killed");
    assertThat(outcomes.failure("test_sleeps", PyodideLimitException.class))
        .hasMessageContaining("time.sleep(900)");
    assertThat(outcomes.failure("test_awaits", PyodideLimitException.class))
        .hasMessageContaining("await asyncio.sleep(900)");
    assertThat(outcomes.failure("test_awaits_nothing", PythonException.class))
        .hasMessageContaining("stack switching");
    assertThat(outcomes.failure("test_does_not_wait", PythonException.class))
        .hasMessageContaining("run_until_complete");
    outcomes.assertPassed("test_together_longer_than_the_limit[2]", "suite");
  }

  @RunInPyodide(files = SUITES + "outcomes")
  static class Mixed {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return Stream.concat(
          PythonSuite.pytest(
              py,
              "outcomes/test_kinds.py",
              "outcomes/test_async.py",
              "-k",
              "test_passes or test_awaits or Isolated"),
          Stream.of(
              dynamicTest("java", () -> assertThat(py.eval("1 + 1", int.class)).isEqualTo(2))));
    }
  }

  @Test
  void javaCanUseTheInterpreterAfterASuite() {
    Kit.run(Mixed.class, Engine.NODE).assertAllPassed(4);
  }

  @Test
  void junitCanRunSomeTestsAlone() {
    Outcomes all = Kit.run(Mixed.class, Engine.NODE);
    Kit.runSelected(
            Stream.of("test_passes", "test_method")
                .<DiscoverySelector>map(
                    name -> DiscoverySelectors.selectUniqueId(all.descriptor(name).getUniqueId()))
                .toList(),
            Engine.NODE)
        .assertAllPassed(2);
  }
}
