package io.github.junitpyodide.internal.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.Lines;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachBrowser;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.BufferedReader;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@NeedsPyodide
class CrashesTest {

  @RunInPyodide(
      wheels = {Kit.WHEELS + "tiny_ext-*", Kit.BROKEN_WHEELS + "tiny_lazy-*"},
      files = "../fixtures/data")
  static class Crashing {
    static PythonObject kept;

    @BeforeAll
    @Python("import os, tiny_ext; prepared = ['python']")
    static void prepare(Pyodide py) {
      kept = py.eval("prepared");
      kept.attr("append").call("java");
      py.files().write("written", new byte[] {1});
    }

    @BeforeEach
    @Python(
        """
        assert prepared == ["python", "java"] and tiny_ext.add(1, 1) == 2
        assert os.path.exists("data/sub/greeting.txt") and os.path.exists("written")
        resource = 1
        """)
    void hasAllItsState() {}

    @AfterEach
    @Python("globals().pop('resource', None)")
    void tearDown() {}

    @PythonTest(
        """
        import _pyodide_core
        print("before")
        _pyodide_core.trigger_fatal_error()
        """)
    void a1Fatal() {}

    @PythonTest(
        """
        import asyncio
        await asyncio.sleep(0)
        print("unfinished line", end="")
        tiny_ext.trap()
        """)
    void a2Trap() {}

    @PythonTest("tiny_ext.recurse()")
    void a3Overflow() {}

    @PythonTest("tiny_ext.abort()")
    void a4Abort() {}

    @PythonTest("os._exit(3)")
    void a5Exit() {}

    @PythonTest("os._exit(0)")
    void a6ExitZero() {}

    @PythonTest("import tiny_lazy; tiny_lazy.call()")
    void a7MissingFunction() {}

    @PythonTest(
        """
        hoard = []
        while True:
            hoard.append(bytes(500_000_000))
        """)
    void a8Memory() {}

    @Test
    void b1HandleOfTheDead() {
      assertThatThrownBy(kept::repr)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("its interpreter has died");
      kept.close();
    }

    @Test
    void b2GoesOnAfterACrash(Pyodide py) {
      assertThatThrownBy(() -> py.run("tiny_ext.trap()")).isInstanceOf(PyodideCrashException.class);
      assertThat(py.eval("prepared", String[].class)).containsExactly("python", "java");
    }
  }

  private static PyodideCrashException crash(String name, Engine engine) {
    PyodideCrashException crash =
        Kit.run(Crashing.class, engine).failure(name, PyodideCrashException.class);
    assertThat(crash).hasNoSuppressedExceptions();
    assertThat(crash.getMessage()).hasSizeLessThan(3000).doesNotContain("maintainers", "http://");
    return crash;
  }

  @OnEachEngine
  void aCrashHasTheOutputAndTheLine(Engine engine) {
    PyodideCrashException fatal = crash("a1Fatal", engine);
    assertThat(fatal).hasMessageContaining("stdout:\n    before");
    assertThat(fatal.getStackTrace()[0].getLineNumber())
        .isEqualTo(Lines.of(Crashing.class, "_pyodide_core.trigger_fatal_error()"));
    assertThat(crash("a2Trap", engine))
        .hasMessageContainingAll(
            "unreachable",
            "CrashesTest.java:" + Lines.of(Crashing.class, "tiny_ext.trap()"),
            "unfinished line",
            "wasm frames:");
  }

  @OnEachEngine
  void eachKindOfDeathIsNamed(Engine engine) {
    assertThat(crash("a3Overflow", engine))
        .hasMessageStartingWith("Pyodide crashed: stack overflow");
    assertThat(crash("a4Abort", engine).exitStatus()).isEmpty();
    assertThat(crash("a5Exit", engine).exitStatus()).hasValue(3);
    assertThat(crash("a6ExitZero", engine)).hasMessageContainingAll("status 0", "os._exit(0)");
    assertThat(crash("a7MissingFunction", engine))
        .hasMessageContaining("nothing provides: tiny_missing_function");
  }

  @OnEachEngine
  void endlessAllocationStaysInItsTest(Engine engine) {
    Outcomes run = Kit.run(Crashing.class, engine);
    if (engine == Engine.GRAALWASM) {
      // GraalJS has no buffer of 2 GB.
      assertThat(crash("a8Memory", engine)).hasMessageContaining("out of memory");
    } else {
      assertThat(run.failure("a8Memory", PythonException.class).pythonType())
          .isEqualTo("MemoryError");
    }
    run.assertPassed("b1HandleOfTheDead", "b2GoesOnAfterACrash");
  }

  @RunInPyodide
  static class DeadEngine {
    @PythonTest(
        "import js; js.process.kill(js.process.pid, 'SIGKILL'); import time; time.sleep(60)")
    void a1Killed() {}

    @PythonTest("import js; js.process.exit(5)")
    void a2Exits() {}

    @PythonTest("pass")
    void next() {}
  }

  @Test
  void aDeadNodeFailsOneTest() {
    Outcomes run = Kit.run(DeadEngine.class, Engine.NODE);
    assertThat(run.failure("a1Killed", PyodideCrashException.class))
        .hasMessageContaining("the Node process died");
    assertThat(run.failure("a2Exits", PyodideCrashException.class))
        .hasMessageContaining("status 5");
    run.assertPassed("next");
  }

  @RunInPyodide
  static class DeepJavaScript {
    @PythonTest(
        """
        from pyodide.code import run_js
        assert run_js("(function down(n) { return n ? 1 + down(n - 1) : 0; })(30000)") == 30000
        """)
    void deep() {}
  }

  @Test
  void theStackHasNodesSizeUnlessItIsSet() {
    assertThat(Kit.run(DeepJavaScript.class, Engine.NODE).failure("deep", PythonException.class))
        .hasMessageContaining("Maximum call stack");
    Kit.run(DeepJavaScript.class, Engine.NODE, "stack.size=8m").assertAllPassed(1);
  }

  @RunInPyodide(requirements = "msgspec==0.23.0")
  static class Msgspec {
    @PythonTest(
        """
        import msgspec
        loop = []
        loop.append(loop)
        msgspec.json.encode(loop)
        """)
    void holdsItself() {}

    @PythonTest("import msgspec; assert msgspec.json.encode([1]) == b'[1]'")
    void next() {}
  }

  @Test
  void aRealExtensionOverflowsTheStackAsItWouldForItsUsers() {
    Outcomes run = Kit.run(Msgspec.class, Engine.NODE);
    assertThat(run.failure("holdsItself", PyodideCrashException.class))
        .hasMessageContaining("stack overflow");
    run.assertPassed("next");
  }

  /** Starts a guest that spins in C, says so, and waits to be killed. */
  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*")
  static class Spinning {
    @PythonTest("import tiny_ext; print('spinning'); tiny_ext.spin()")
    void spin() {}

    public static void main(String[] arguments) {
      Kit.run(Spinning.class, Engine.valueOf(System.getProperty("engine")));
    }
  }

  @Test
  @Timeout(120)
  void nodeDoesNotOutliveAKilledJvm() throws Exception {
    assertNothingOutlivesTheJvm(Engine.NODE);
  }

  @OnEachBrowser
  @Timeout(120)
  void norDoesABrowser(Engine engine) throws Exception {
    assertNothingOutlivesTheJvm(engine);
  }

  private static void assertNothingOutlivesTheJvm(Engine engine) throws Exception {
    Process jvm =
        Jvm.command(Spinning.class, "-Dengine=" + engine).redirectErrorStream(true).start();
    try (BufferedReader output = jvm.inputReader(UTF_8)) {
      assertThat(output.lines().anyMatch("spinning"::equals)).isTrue();
      List<ProcessHandle> children = jvm.descendants().toList();
      assertThat(children).isNotEmpty();
      jvm.destroyForcibly();
      for (ProcessHandle child : children) {
        // An orphan that has ended stays listed, without a command, until something reaps it.
        while (child.isAlive() && child.info().command().isPresent()) {
          Thread.sleep(50);
        }
      }
    } finally {
      jvm.destroyForcibly();
    }
  }
}
