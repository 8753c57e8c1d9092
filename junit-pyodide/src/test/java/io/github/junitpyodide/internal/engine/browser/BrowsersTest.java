package io.github.junitpyodide.internal.engine.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.OnEachBrowser;
import io.github.junitpyodide.testing.Outcomes;
import io.github.junitpyodide.testing.RecordingProxy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Tests the features that only browsers have. Tests with {@code @OnEachEngine} run in browsers too.
 */
class BrowsersTest {

  /** Returns the processes of the browsers that this JVM has started. */
  private static List<ProcessHandle> processes(String commandLine) {
    return ProcessHandle.current()
        .descendants()
        .filter(process -> process.info().commandLine().orElse("").matches(commandLine))
        .toList();
  }

  @RunInPyodide
  static class InAWorker {
    static final Set<Long> DRIVERS = new HashSet<>();

    @PythonTest(
        """
        import js
        assert js.self.constructor.name == "DedicatedWorkerGlobalScope"
        assert js.crossOriginIsolated and not hasattr(js, "document")
        assert not hasattr(js, "earlier")
        js.earlier = True
        js.postMessage(js.Uint8Array.new(9))
        """)
    void isolated(Pyodide py) {
      processes(DRIVER).forEach(driver -> DRIVERS.add(driver.pid()));
      String name = py.runtime().engine() == Engine.CHROME ? "Chrome" : "Firefox";
      assertThat(py.eval("js.navigator.userAgent", String.class)).contains(name);
      assertThat(py.runtime().toString()).matches(".*, " + name + " \\d+\\.[\\d.]+");
    }
  }

  static class InAnotherWorker extends InAWorker {}

  private static final String DRIVER = "\\S*(chrome|gecko)driver(\\.exe)? --port.*";

  @OnEachBrowser
  void oneBrowserServesTheRunAndEachClassGetsANewWorker(Engine engine) {
    Browsers.closeAll();
    InAWorker.DRIVERS.clear();
    Kit.runAll(List.of(InAWorker.class, InAnotherWorker.class), engine).assertAllPassed(2);
    assertThat(InAWorker.DRIVERS).hasSize(1);
  }

  @RunInPyodide
  static class Dying {
    private static void killWhileItRuns(Pyodide py, Stream<ProcessHandle> victims) {
      py.streams().onSleep(unused -> victims.toList().forEach(ProcessHandle::destroyForcibly));
      py.run("import time; print('before'); time.sleep(1)\nwhile True: pass");
    }

    @Test
    void a1Tab(Pyodide py) {
      // Java cannot read the arguments that tell a tab's process from the browser's other helpers.
      killWhileItRuns(
          py,
          processes(DRIVER).stream()
              .flatMap(ProcessHandle::children)
              .flatMap(ProcessHandle::descendants)
              .filter(helper -> helper.children().findAny().isEmpty()));
    }

    @PythonTest("pass")
    void a2Next() {}

    @Test
    void b1Browser(Pyodide py) {
      killWhileItRuns(py, processes(DRIVER).stream().flatMap(ProcessHandle::children));
    }

    @PythonTest("pass")
    void b2Next() {}

    @Test
    void c1Driver(Pyodide py) {
      killWhileItRuns(py, processes(DRIVER).stream());
    }

    @PythonTest("pass")
    void c2Next() {}

    @PythonTest("import asyncio, js; js.close(); await asyncio.sleep(60)")
    void d1Worker() {}

    @PythonTest("pass")
    void d2Next() {}
  }

  @OnEachBrowser
  void aDeadTabOrBrowserFailsOneTest(Engine engine) {
    Outcomes run = Kit.run(Dying.class, engine, "timeout=30 s");
    for (String test : List.of("a1Tab", "b1Browser", "c1Driver")) {
      assertThat(run.failure(test, PyodideCrashException.class))
          .hasMessageContainingAll("the browser or its tab has died", "before");
    }
    assertThat(run.failure("d1Worker", PyodideCrashException.class))
        .hasMessageContaining("its worker was closed");
    run.assertPassed("a2Next", "b2Next", "c2Next", "d2Next");
  }

  @RunInPyodide
  static class LargeReply {
    @Test
    void arrivesWhole(Pyodide py) {
      byte[] bytes = new byte[3_500_000];
      new Random(1).nextBytes(bytes);
      py.set("expected", bytes);
      py.streams().stdinByBuffer(new ByteArrayInputStream(bytes)::read);
      py.run("import os; assert os.read(0, len(expected)) == expected");
    }
  }

  @OnEachBrowser
  void aReplyCanBeLargerThanTheSharedMemory(Engine engine) {
    Kit.run(LargeReply.class, engine).assertAllPassed(1);
  }

  @RunInPyodide
  static class Fetching {
    @PythonTest(
        """
        import asyncio
        from pyodide.http import pyfetch
        await pyfetch("http://asked-for.test/", mode="no-cors", credentials="omit")
        await asyncio.sleep(5)
        """)
    void fetches() {}
  }

  @OnEachBrowser
  void aBrowserCallsNoHostOfItsOwnAccord(Engine engine) throws IOException {
    try (RecordingProxy proxy = new RecordingProxy()) {
      Kit.run(Fetching.class, engine, "browser.capabilities=" + proxy.capabilities())
          .assertAllPassed(1);
      assertThat(proxy.requests()).containsExactly("GET http://asked-for.test/ HTTP/1.1");
    } finally {
      Browsers.closeAll();
    }
  }
}
