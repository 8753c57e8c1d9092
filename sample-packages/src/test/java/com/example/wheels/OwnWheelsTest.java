package com.example.wheels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Wheels that you have built. The directory has one for each ABI, and the one that fits is used.
 */
@RunInPyodide(wheels = "../src-test-wheels/target/wheels")
class OwnWheelsTest {
  @BeforeAll
  @Python("import tiny_dependent, tiny_ext, tiny_linked, tiny_pure")
  static void imports() {}

  @ParameterizedTest
  @CsvSource({"1, 2, 3", "-4, 4, 0"})
  @Python("assert tiny_ext.add(a, b) == total")
  void adds(int a, int b, int total) {}

  @PythonTest("assert tiny_linked.triple(14) == 42")
  void callsItsSharedLibrary() {}

  @PythonTest(
      """
      import asyncio
      await asyncio.sleep(0.01)
      assert tiny_dependent.shout("wasm").isupper()
      """)
  void awaits() {}

  @CpuLimit(value = 200, unit = TimeUnit.MILLISECONDS)
  @PythonTest(
      """
      from junit_pyodide import CpuLimitExceeded
      try:
          while True:
              pass
      except CpuLimitExceeded:
          print("stopped")
      """)
  void isStopped() {}

  @Test
  void survivesACrash(Pyodide py) {
    assertThatThrownBy(() -> py.run("tiny_ext.trap()")).isInstanceOf(PyodideCrashException.class);
    assertThat(py.eval("tiny_ext.add(1, 1)", int.class)).isEqualTo(2);
  }
}
