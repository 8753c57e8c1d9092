package io.github.junitpyodide.internal.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.run.suite.SuitesTest;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;

/** Tests stack switching. In the browsers, it is switched on for all other tests too. */
@NeedsPyodide
class JspiTest {
  /** The parameter that names a Node with stack switching. The other engines ignore it. */
  private static final String NEW_NODE =
      "node=../test-programs/target/node/node_modules/node/bin/node";

  static Stream<Engine> engines() {
    return Stream.concat(Stream.of(Engine.NODE), Kit.browsers().stream());
  }

  @RunInPyodide
  static class Switching {
    @BeforeAll
    @Python(
        """
        import asyncio, decimal, sys, time
        from junit_pyodide import CpuLimitExceeded
        from pyodide.code import run_js
        from pyodide.ffi import run_sync
        log = []

        async def hog():
            while True: pass
        """)
    static void prepare() {}

    @PythonTest(
        """
        assert run_sync(run_js("new Promise((resolve) => setTimeout(resolve, 10, 42))")) == 42
        await asyncio.sleep(0)
        assert run_sync(asyncio.sleep(0.01, data)) == b"\\1"
        """)
    void a1Bodies(Pyodide py) {
      assertThat(py.runtime().jspi()).isTrue();
      assertThat(py.eval("lambda x: run_sync(asyncio.sleep(0, x))").call(7).as(int.class))
          .isEqualTo(7);
    }

    @BeforeEach
    void passBytes(Pyodide py) {
      py.set("data", new byte[] {1});
    }

    @PythonTest(
        """
        async def boom():
            raise KeyError("inside")
        run_sync(boom())
        """)
    void a2Raises() {}

    @Test
    void a3KeepsTheThreadsState(Pyodide py) {
      py.run("decimal.getcontext().prec = 3; tracer = lambda *_: None; sys.settrace(tracer)");
      assertThat(py.eval("decimal.getcontext().prec", int.class)).isEqualTo(3);
      py.run("run_sync(asyncio.sleep(0)); await asyncio.sleep(0); assert sys.gettrace() is tracer");
      py.run("assert sys.gettrace() is tracer; sys.settrace(None)");
      py.run("await asyncio.sleep(0); assert sys.gettrace() is None");
    }

    @Timeout(1)
    @PythonTest(
        """
        try:
            run_sync(run_js("new Promise(() => {})"))
        finally:
            log.append("finally")
        """)
    void b1WaitsForEver() {}

    @Timeout(1)
    @PythonTest("await asyncio.sleep(0); run_sync(asyncio.Event().wait())")
    void b2WaitsInATask() {}

    @CpuLimit(1)
    @PythonTest("run_sync(asyncio.sleep(1.3))")
    void b3WaitingIsFree() {}

    @CpuLimit(value = 500, unit = TimeUnit.MILLISECONDS)
    @PythonTest(
        """
        run_sync(asyncio.sleep(0.01))
        while 1: pass
        """)
    void b4ComputesAfterwards() {}

    @CpuLimit(value = 500, unit = TimeUnit.MILLISECONDS)
    @PythonTest("asyncio.ensure_future(hog()); run_sync(asyncio.sleep(900))")
    void b5BackgroundComputes() {}

    @CpuLimit(value = 500, unit = TimeUnit.MILLISECONDS)
    @PythonTest(
        """
        try:
            run_sync(hog())
        except CpuLimitExceeded:
            log.append("caught")
        """)
    void b6Expected() {}

    @PythonTest("assert log == ['finally', 'caught']")
    void b7SameInterpreter() {}

    @PythonTest("import os; run_sync(asyncio.sleep(0)); os._exit(3)")
    void c1Crashes() {}

    @PythonTest("assert run_sync(asyncio.sleep(0, log)) == []")
    void c2Next() {}
  }

  private static void assertBodiesWork(Outcomes run) {
    run.assertPassed("a1Bodies", "a3KeepsTheThreadsState", "c2Next");
    assertThat(run.failure("a2Raises", PythonException.class))
        .hasMessageContainingAll("KeyError", "raise KeyError(\"inside\")");
    assertThat(run.failure("c1Crashes", PyodideCrashException.class))
        .hasMessageContainingAll("status 3", "os._exit(3)");
  }

  private static void assertLimitsHold(Outcomes run) {
    for (String test : List.of("b1WaitsForEver", "b2WaitsInATask")) {
      assertThat(run.failure(test, TimeoutException.class).getSuppressed()[0])
          .hasMessageContaining("run_sync(");
    }
    assertThat(run.failure("b4ComputesAfterwards", PyodideLimitException.class))
        .hasMessageContaining("while 1: pass");
    assertThat(run.failure("b5BackgroundComputes", PyodideLimitException.class))
        .hasMessageNotContaining("killed");
    run.assertPassed("b3WaitingIsFree", "b6Expected", "b7SameInterpreter");
  }

  @ParameterizedTest
  @MethodSource("engines")
  void runSyncWorksInBodies(Engine engine) {
    assertBodiesWork(Kit.run(Switching.class, engine, NEW_NODE));
  }

  @ParameterizedTest
  @MethodSource("engines")
  void limitsHold(Engine engine) {
    assertLimitsHold(Kit.run(Switching.class, engine, NEW_NODE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.26", "0.27", "0.28", "0.29", "314.0.0"})
  void soTheyDoOnEarlierReleases(String version) {
    Outcomes run = Kit.run(Switching.class, Engine.NODE, NEW_NODE, "version=" + version);
    assertBodiesWork(run);
    assertLimitsHold(run);
  }

  @RunInPyodide(files = SuitesTest.SUITES + "switching")
  static class Suite {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "switching");
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void runSyncWorksInSuites(Engine engine) {
    Outcomes run = Kit.run(Suite.class, engine, NEW_NODE, "timeout=3 s");
    run.assertPassed(
        "test_runs_sync", "test_awaits_javascript", "test_runs_sync_in_a_task", "test_after");
    assertThat(run.failure("test_fails", AssertionFailedError.class))
        .hasMessageContaining("42 == 43");
    assertThat(run.failure("test_waits_for_ever", PyodideLimitException.class))
        .hasMessageContaining("new Promise(() => {})")
        .hasMessageNotContaining("killed");
  }

  @RunInPyodide
  static class Without {
    @PythonTest("import asyncio, js; assert not hasattr(js.WebAssembly, 'Suspending')")
    void isOff(Pyodide py) {
      assertThat(py.runtime().jspi()).isFalse();
      assertThatThrownBy(
              () -> py.run("from pyodide.ffi import run_sync; run_sync(asyncio.Future())"))
          .isInstanceOf(PythonException.class)
          .hasMessageContaining("stack switching");
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void aSettingTurnsItOff(Engine engine) {
    Kit.run(Without.class, engine, NEW_NODE, "jspi=false").assertAllPassed(1);
  }

  @RunInPyodide(version = "0.25")
  static class TooOld {
    @Test
    void isOff(Pyodide py) {
      assertThat(py.runtime().jspi()).isFalse();
    }
  }

  @Test
  void aReleaseWithoutItSaysSo() {
    Kit.run(TooOld.class, Engine.NODE, NEW_NODE).assertAllPassed(1);
  }

  @RunInPyodide(requirements = "msgspec==0.23.0")
  static class DeepC {
    @PythonTest(
        """
        import functools, msgspec
        nested = functools.reduce(lambda inner, _: [inner], range(20_000), [])
        assert len(msgspec.json.encode(nested)) == 40_002
        """)
    void deep() {}
  }

  @Test
  void theStackSizeHoldsForTheStackThatIsSwitchedTo() {
    assertThat(
            Kit.run(DeepC.class, Engine.NODE, NEW_NODE)
                .failure("deep", PyodideCrashException.class))
        .hasMessageContaining("stack overflow");
    Kit.run(DeepC.class, Engine.NODE, NEW_NODE, "stack.size=32m").assertAllPassed(1);
  }
}
