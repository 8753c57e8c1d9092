package io.github.junitpyodide.internal.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.Lines;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class LimitsTest {

  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*")
  static class Limited {
    @BeforeAll
    @Python("import asyncio, time, tiny_ext; from junit_pyodide import CpuLimitExceeded; log = []")
    static void prepare() {}

    @CpuLimit(1)
    @PythonTest(
        """
        print("spinning")
        try:
            while True: pass
        finally:
            log.append("finally")
        """)
    void a1Loop() {}

    @CpuLimit(1)
    @PythonTest(
        """
        try:
            while True: await asyncio.sleep(0)
        except Exception:
            log.append("an Exception")
        """)
    void a2AsyncLoop() {}

    @CpuLimit(1)
    @PythonTest(
        """
        try:
            while 1: pass
        except CpuLimitExceeded:
            log.append("caught")
        """)
    void a3Expected() {}

    @CpuLimit(1)
    @PythonTest(
        """
        try:
            while 2: pass
        except BaseException:
            pass
        """)
    void a4Swallowed() {}

    @CpuLimit(1)
    @PythonTest("time.sleep(1.2); await asyncio.sleep(1.2)")
    void a5SleepIsFree() {}

    @Timeout(1)
    @PythonTest("time.sleep(900)")
    void a6Sleep() {}

    @Timeout(value = 1, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    @PythonTest("await asyncio.Event().wait()")
    void a7Wait() {}

    @Timeout(1)
    @Test
    void a8BlockedRead(Pyodide py) {
      py.streams()
          .stdinByLine(
              prompt -> {
                new Semaphore(0).acquireUninterruptibly();
                return "";
              });
      py.run("input()");
    }

    @CpuLimit(1)
    @PythonTest(
        """
        async def hog():
            while 3: pass
        asyncio.ensure_future(hog())
        await asyncio.sleep(900)
        """)
    void a9BackgroundLoop() {}

    @PythonTest("assert log == ['finally', 'caught']")
    void b0SameInterpreter() {}

    @CpuLimit(1)
    @PythonTest("print('in C'); tiny_ext.spin()")
    void b1LoopInC() {}

    @Timeout(1)
    @PythonTest(
        """
        while True:
            try:
                while 4: pass
            except BaseException:
                pass
        """)
    void b2Ignores() {}

    @Timeout(value = 500, unit = TimeUnit.MILLISECONDS)
    @PythonTest("assert log == []")
    void b3NewInterpreter() {}

    @Test
    @CpuLimit(value = 300, unit = TimeUnit.MILLISECONDS)
    void c1CallsShareTheLimit(Pyodide py) {
      assertThatThrownBy(
              () ->
                  IntStream.range(0, 100)
                      .forEach(
                          turn ->
                              py.run(
                                  "end = time.monotonic() + 0.1\nwhile time.monotonic() < end: pass")))
          .isInstanceOf(PyodideLimitException.class);
      assertThat(py.eval("1", int.class)).isOne();
    }
  }

  private static Throwable timeout(Outcomes run, String name) {
    Throwable[] suppressed = run.failure(name, TimeoutException.class).getSuppressed();
    assertThat(suppressed).singleElement().isInstanceOf(PyodideLimitException.class);
    return suppressed[0];
  }

  @OnEachEngine
  void anInterruptShowsWherePythonWasAndKeepsTheInterpreter(Engine engine) {
    Outcomes run = Kit.run(Limited.class, engine);
    assertThat(run.failure("a1Loop", PyodideLimitException.class))
        .hasMessageContainingAll(
            "@CpuLimit of 1 s",
            "LimitsTest.java:" + Lines.of(Limited.class, "while True: pass"),
            "spinning");
    assertThat(run.failure("a2AsyncLoop", PyodideLimitException.class))
        .hasMessageContaining("while True: await")
        .hasMessageNotContaining("killed");
    assertThat(run.failure("a9BackgroundLoop", PyodideLimitException.class))
        .hasMessageNotContaining("killed");
    run.assertPassed("b0SameInterpreter");
  }

  @OnEachEngine
  void onlyCatchingItByNamePasses(Engine engine) {
    Outcomes run = Kit.run(Limited.class, engine);
    run.assertPassed("a3Expected");
    assertThat(run.failure("a4Swallowed", PyodideLimitException.class))
        .hasMessageContaining("while 2: pass");
  }

  @OnEachEngine
  void theCpuLimitCountsComputingAlone(Engine engine) {
    Kit.run(Limited.class, engine).assertPassed("a5SleepIsFree", "c1CallsShareTheLimit");
  }

  @OnEachEngine
  void aTimeoutEndsEveryKindOfWait(Engine engine) {
    Outcomes run = Kit.run(Limited.class, engine);
    assertThat(timeout(run, "a6Sleep")).hasMessageContaining("time.sleep(900)");
    assertThat(timeout(run, "a7Wait")).hasMessageContaining("asyncio.Event().wait()");
    assertThat(timeout(run, "a8BlockedRead")).hasMessageContaining("input()");
  }

  @OnEachEngine
  void whatIgnoresTheInterruptIsKilled(Engine engine) {
    Outcomes run = Kit.run(Limited.class, engine);
    assertThat(run.failure("b1LoopInC", PyodideLimitException.class))
        .hasMessageContainingAll("killed after 2 s", "stdout:\n    in C");
    assertThat(timeout(run, "b2Ignores"))
        .hasMessageContainingAll("went on after the interrupt", "while 4: pass");
    run.assertPassed("b3NewInterpreter");
  }

  @RunInPyodide
  static class Configured {
    @PythonTest("import time; time.sleep(900)")
    void sleeps() {}
  }

  @OnEachEngine
  void theConfiguredTimeoutHoldsForEachBody(Engine engine) {
    assertThat(
            Kit.run(Configured.class, engine, "timeout=700 ms")
                .failure("sleeps", PyodideLimitException.class))
        .hasMessageContaining("700 ms (junit.pyodide.timeout)");
  }

  @RunInPyodide
  static class Racing {
    @RepeatedTest(40)
    void limitFiresAsTheBodyEnds(Pyodide py, org.junit.jupiter.api.RepetitionInfo repetition) {
      py.run("import time");
      Thread test = Thread.currentThread();
      CompletableFuture<Void> interrupt =
          CompletableFuture.runAsync(
              test::interrupt,
              CompletableFuture.delayedExecutor(
                  repetition.getCurrentRepetition(), TimeUnit.MILLISECONDS));
      Throwable thrown =
          catchThrowable(
              () -> py.run("end = time.monotonic() + 0.02\nwhile time.monotonic() < end: pass"));
      interrupt.join();
      assertThat(Thread.interrupted()).isTrue();
      assertThat(thrown)
          .satisfiesAnyOf(
              none -> assertThat(none).isNull(),
              limit -> assertThat(limit).isInstanceOf(PyodideLimitException.class));
      py.run("for _ in range(2000): pass");
      py.run("await __import__('asyncio').sleep(0)");
    }
  }

  @OnEachEngine
  void aLateInterruptNeverReachesTheNextCall(Engine engine) {
    Kit.run(Racing.class, engine).assertAllPassed(40);
  }
}
