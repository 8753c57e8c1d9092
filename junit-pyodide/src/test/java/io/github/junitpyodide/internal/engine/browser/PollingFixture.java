package io.github.junitpyodide.internal.engine.browser;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.run.suite.SuitesTest;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.Outcomes;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.opentest4j.AssertionFailedError;

/**
 * Uses each feature that needs an answer or a signal from Java. Some guests have to poll for those.
 */
@RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*", files = SuitesTest.SUITES + "plain")
class PollingFixture {
  @BeforeAll
  @Python("import asyncio, sys, time, tiny_ext; log = []")
  static void prepare() {}

  @Test
  void a1Streams(Pyodide py) {
    py.streams().stdinByLine(prompt -> prompt + "é");
    assertThat(py.eval("input('caf')", String.class)).isEqualTo("café");
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);
    py.streams().stdin(bytes);
    assertThat(py.eval("sys.stdin.buffer.read()", byte[].class)).isEqualTo(bytes);
    py.streams().stdout().byLine(line -> {});
    assertThat(py.run("time.sleep(0.6); print('slept')").stdout()).isEqualTo("slept\n");
  }

  @Test
  void a2Flood(Pyodide py) {
    assertThat(py.run("for number in range(5000): print(number)").stdout().lines())
        .containsExactlyElementsOf(IntStream.range(0, 5000).mapToObj(String::valueOf).toList());
  }

  @CpuLimit(value = 500, unit = TimeUnit.MILLISECONDS)
  @PythonTest("log.append('loop')\nwhile True: pass")
  void b1Loop() {}

  @Timeout(1)
  @PythonTest("time.sleep(900)")
  void b2Sleep() {}

  @Timeout(1)
  @PythonTest("await asyncio.Event().wait()")
  void b3Wait() {}

  @PythonTest("assert log == ['loop']")
  void b4SameInterpreter() {}

  @CpuLimit(value = 500, unit = TimeUnit.MILLISECONDS)
  @PythonTest("print('in C'); tiny_ext.spin()")
  void c1LoopInC() {}

  @PythonTest("print('before'); tiny_ext.trap()")
  void c2Trap() {}

  @TestFactory
  Stream<DynamicNode> d1Suite(Pyodide py) {
    return PythonSuite.pytest(py, "plain");
  }

  static void assertOutcomes(Outcomes run) {
    run.assertPassed("a1Streams", "a2Flood", "b4SameInterpreter", "TestOther/test_passes");
    assertThat(run.failure("b1Loop", PyodideLimitException.class))
        .hasMessageContaining("while True: pass");
    assertThat(run.failure("b2Sleep", TimeoutException.class).getSuppressed()[0])
        .hasMessageContaining("time.sleep(900)");
    assertThat(run.failure("b3Wait", TimeoutException.class).getSuppressed()[0])
        .hasMessageContaining("asyncio.Event().wait()");
    assertThat(run.failure("c1LoopInC", PyodideLimitException.class))
        .hasMessageContainingAll("killed after", "stdout:\n    in C");
    assertThat(run.failure("c2Trap", PyodideCrashException.class))
        .hasMessageContainingAll("unreachable", "stdout:\n    before");
    run.failure("test_plain.py/test_fails", AssertionFailedError.class);
  }
}
