package com.example.wheels;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real wheels from the package index, pinned by a lockfile that is committed alone. */
@RunInPyodide(
    lockfile = "pyodide-lock.json",
    packages = {"msgspec", "attrs"})
class MsgspecTest {
  @PythonTest(
      """
      import msgspec
      assert msgspec.json.decode(b'{"a": [1, 2]}') == {"a": [1, 2]}
      """)
  void decodes() {}

  @ParameterizedTest
  @ValueSource(strings = {"", "é", "🐍"})
  @Python(
      """
      import msgspec
      assert msgspec.json.decode(msgspec.json.encode(text)) == text
      """)
  void roundTrips(String text) {}

  @PythonTest(
      """
      import attrs, msgspec

      @attrs.define
      class Point:
          x: int
          y: int

      assert msgspec.json.decode(b'{"x": 1, "y": 2}', type=Point) == Point(1, 2)
      """)
  void decodesIntoAttrsClasses() {}

  @Test
  void fromJava(Pyodide py) {
    assertThat(py.eval("__import__('sys').platform", String.class)).isEqualTo("emscripten");
  }
}
