package io.github.junitpyodide.internal.run.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Runs a suite with a strict configuration for xdist, pytest-timeout, pytest-asyncio and anyio. */
@NeedsPyodide
class PytestPluginsTest {
  private static final String CONFIGURED = SuitesTest.SUITES + "configured";

  @RunInPyodide(files = CONFIGURED)
  static class NotInstalled {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "configured");
    }
  }

  @RunInPyodide(
      files = CONFIGURED,
      requirements = {
        "anyio==4.16.0",
        "pytest-asyncio==1.5.0",
        "pytest-timeout==2.4.0",
        "pytest-xdist==3.9.0",
        "pytest==9.2.0"
      })
  static class Installed {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "configured", "-k", "not anyio");
    }

    /** In its automatic mode, pytest-asyncio would take anyio's tests. */
    @TestFactory
    Stream<DynamicNode> anyio(Pyodide py) {
      return PythonSuite.pytest(
          py,
          "-n0",
          "--asyncio-mode=strict",
          "-m",
          "anyio",
          "configured/test_2_async.py",
          "configured/with_anyio.py");
    }
  }

  private static void assertHonoured(Outcomes outcomes) {
    outcomes.assertPassed(
        "test_starts_the_first",
        "test_starts_the_second",
        "test_follows_the_first",
        "test_follows_the_second");
    assertHonouredApartFromGroups(outcomes);
  }

  private static void assertHonouredApartFromGroups(Outcomes outcomes) {
    outcomes.assertPassed(
        "suite",
        "test_fixtures_of_xdist",
        "test_fixture_keeps_its_task",
        "test_variable_is_reset",
        "test_task_outlives_the_test",
        "test_exception_is_freed",
        "test_finds_it_running",
        "test_shares_the_task[asyncio]");
    assertThat(outcomes.failure("test_sleeps", PyodideLimitException.class))
        .hasMessageContaining("500 ms (@pytest.mark.timeout)");
    assertThat(outcomes.failure("test_child_fails", PythonException.class))
        .hasMessageContaining("tear-down")
        .hasStackTraceContaining("LookupError: of the child");
    assertThat(outcomes.failure("test_callback_fails[asyncio]", PythonException.class))
        .hasMessageContaining("invalid literal");
  }

  @Test
  void itIsHonouredWithoutThePlugins() {
    assertHonoured(Kit.run(NotInstalled.class, Engine.NODE));
  }

  /** The host assigns the groups to interpreters, so one interpreter is enough here. */
  @OnEachEngine
  void timeLimitsAndAsyncTestsWorkOnEachEngine(Engine engine) {
    Kit.compileForGraalWasm(NotInstalled.class, "suite.interpreters=1");
    assertHonouredApartFromGroups(Kit.run(NotInstalled.class, engine, "suite.interpreters=1"));
  }

  @Test
  void itIsHonouredWithThePlugins() {
    Outcomes outcomes = Kit.run(Installed.class, Engine.NODE);
    assertHonoured(outcomes);
    outcomes.assertPassed("test_task_group[asyncio]");
    assertThat(outcomes.failure("test_deadline_of_a_fixture[asyncio]", PythonException.class))
        .hasMessageContaining("deadline exceeded");
  }

  @RunInPyodide(files = CONFIGURED, env = "PYTEST_XDIST_AUTO_NUM_WORKERS=2")
  static class Modes {
    private static Stream<DynamicNode> with(Pyodide py, String options) {
      return PythonSuite.pytest(
          py, "configured/test_1_groups.py", "-k", "starts", "-o", "addopts=" + options);
    }

    @TestFactory
    Stream<DynamicNode> load(Pyodide py) {
      return with(py, "--dist=load");
    }

    @TestFactory
    Stream<DynamicNode> loadfile(Pyodide py) {
      return with(py, "-n auto --dist loadfile");
    }
  }

  /**
   * Returns the status of the second test, which fails if it shares an interpreter with the first.
   */
  private static String ofSecond(Outcomes outcomes, String suite) {
    return outcomes.statuses().get(suite + "/configured/test_1_groups.py/test_starts_the_second");
  }

  @Test
  void theModeDecidesWhatStaysTogether() {
    Outcomes outcomes = Kit.run(Modes.class, Engine.NODE);
    assertThat(ofSecond(outcomes, "load")).isEqualTo("passed");
    assertThat(ofSecond(outcomes, "loadfile")).isEqualTo("failed");
  }

  @Test
  void theLibrarysKeyWinsOverXdistsOptions() {
    assertThat(ofSecond(Kit.run(Modes.class, Engine.NODE, "suite.interpreters=1"), "load"))
        .isEqualTo("failed");
  }
}
