package com.example.matrix;

import io.github.junitpyodide.ExpectedFailureOnPyodide;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One C extension on four Emscripten versions. Each cell takes the build that fits it. */
@PyodideMatrix(
    versions = {"emscripten-3.1.46", "emscripten-3.1.58", "emscripten-4.0.9", "emscripten-5.0.3"})
@RunInPyodide(wheels = "../src-test-wheels/target/wheels/tiny_ext-*.whl")
class TinyExtTest {

  @BeforeAll
  @Python("import tiny_ext")
  static void load() {}

  @ParameterizedTest
  @CsvSource({"1, 2, 3", "2147483647, 1, 2147483648"})
  @Python("assert tiny_ext.add(a, b) == total")
  void adds(int a, int b, long total) {}

  @ExpectedFailureOnPyodide(versions = "<0.26", reason = "Python 3.11 has no itertools.batched")
  @PythonTest(
      """
      from itertools import batched
      assert [tiny_ext.add(*pair) for pair in batched(range(4), 2)] == [1, 5]
      """)
  void addsPairs() {}
}
