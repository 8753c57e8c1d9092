package io.github.junitpyodide.internal.jupiter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.EachEngine;
import io.github.junitpyodide.testing.Kit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EachEngine
@RunInPyodide(
    wheels = {
      Kit.WHEELS + "tiny_pure-*",
      Kit.WHEELS + "tiny_dependent-*",
      Kit.WHEELS + "tiny_ext-*",
      Kit.WHEELS + "tiny_linked-*"
    },
    files = "../fixtures/data",
    env = {"GREETING=é = 🐍"})
class BodiesTest {

  @BeforeAll
  @Python("shared = ['class']")
  static void defineForAll() {}

  @BeforeEach
  @Python(
      """
      assert "own" not in globals()
      own = ["before"]
      """)
  void defineForEach() {}

  @AfterEach
  @Python("assert own[0] == 'before'")
  void seesTheTestsNames() {}

  @RepeatedTest(2)
  @Python(
      """
      assert __name__ == "__main__" and shared == ["class"] and own == ["before"]
      own.append("body")
      shared = "only this test's"
      """)
  void sharesOneFreshModule(Pyodide py) {
    assertThat(py.eval("own", String[].class)).containsExactly("before", "body");
  }

  @PythonTest(
      """
      import importlib.metadata, pyodide_js, tiny_dependent, tiny_ext, tiny_linked
      assert tiny_dependent.shout("wasm") == "HELLO, WASM!"
      assert tiny_ext.add(2, 3) == 5
      assert tiny_linked.triple(4) == 12
      assert importlib.metadata.version("tiny-ext")
      assert len(pyodide_js.loadedPackages.object_keys()) == 4
      """)
  void loadsWheels() {}

  @PythonTest(
      """
      import os
      assert os.environ["GREETING"] == "é = 🐍"
      assert "JUNIT_PYODIDE_CHANNEL" not in os.environ and "MAVEN_CMD_LINE_ARGS" not in os.environ
      with open("data/sub/greeting.txt") as file:
          assert file.read() == "hello\\n"
      """)
  void hasFilesAndVariables() {}

  @ParameterizedTest
  @ValueSource(strings = {"'''); import os #\\", "", "🐍\0\r\n", "\ud800"})
  @Python("points = [ord(c) for c in text]")
  void argumentsAreNeverSource(String text, Pyodide py) {
    assertThat(py.eval("points", int[].class)).containsExactly(text.codePoints().toArray());
  }

  @ParameterizedTest
  @CsvSource("9007199254740993, 0.5, SECONDS, 2020-02-29")
  @Python(
      """
      import datetime
      assert (wide, real, unit, day) == (2**53 + 1, 0.5, "SECONDS", datetime.date(2020, 2, 29))
      assert not {"info", "directory"} & set(globals())
      """)
  void argumentsKeepTheirNames(
      long wide,
      double real,
      TimeUnit unit,
      LocalDate day,
      TestInfo info,
      @TempDir Path directory) {}

  @ParameterizedTest
  @ValueSource(ints = {9, 15})
  @Python(file = "../fixtures/python/body.py")
  void bodyFromAFile(int number) {}

  @PythonTest(
      """
      import dataclasses, inspect, pickle

      @dataclasses.dataclass
      class Pair:
          left: "int"

      def twice(n):
          return 2 * n

      assert pickle.loads(pickle.dumps(Pair(1))) == Pair(1)
      assert inspect.getsource(twice) == "def twice(n):\\n    return 2 * n\\n"
      assert "class Pair" in inspect.getsource(Pair)
      with open(__file__) as file:
          assert "def twice" in file.read()
      """)
  void sourceIsARealFile() {}

  @PythonTest("  # Indented.\n  if True:\n    ran = 1")
  void commonIndentationIsRemoved(Pyodide py) {
    assertThat(py.eval("ran", int.class)).isOne();
  }

  @TestFactory
  @Python("numbers = [1, 2]")
  Stream<DynamicTest> factoriesHaveBodies(Pyodide py) {
    return Stream.of(0, 1)
        .map(
            index ->
                DynamicTest.dynamicTest(
                    "item " + index,
                    () ->
                        assertThat(py.eval("numbers[" + index + "]", int.class))
                            .isEqualTo(index + 1)));
  }

  @Test
  void theRuntimeDescribesItself(Pyodide py) {
    PyodideRuntime runtime = py.runtime();
    assertThat(runtime.version())
        .isEqualTo(py.eval("__import__('pyodide').__version__", String.class));
    assertThat(py.eval("__import__('sys').version", String.class))
        .startsWith(runtime.pythonVersion() + " ");
    assertThat(runtime.emscriptenVersion())
        .isEqualTo(py.eval("__import__('os').uname().release", String.class));
    assertThat(runtime.abi()).isEqualTo("2026_0");
  }

  @Test
  void filesCrossBothWays(Pyodide py, @TempDir Path directory) throws IOException {
    Path source = Files.createDirectories(directory.resolve("déjà vu/empty")).getParent();
    Files.writeString(source.resolve("made_on_host.py"), "ANSWER = 42");
    py.files().copyIn(source, "in here");
    py.files().write("in here/deep/bytes", new byte[] {0, -1});
    py.run(
        """
        import sys
        sys.path.append("in here")
        import made_on_host
        with open("in here/answer", "w") as file:
            file.write(str(made_on_host.ANSWER))
        """);
    assertThat(py.files().read("in here/answer")).asString(UTF_8).isEqualTo("42");
    py.files().copyOut("in here", directory.resolve("out"));
    assertThat(directory.resolve("out/deep/bytes")).hasBinaryContent(new byte[] {0, -1});
    assertThat(directory.resolve("out/empty")).isEmptyDirectory();
    assertThatThrownBy(() -> py.files().read("nowhere"))
        .isInstanceOf(UncheckedIOException.class)
        .hasCauseInstanceOf(NoSuchFileException.class)
        .hasMessageContaining("nowhere");
    assertThatThrownBy(() -> py.files().read("in here")).hasMessageContaining("it is a directory");
    assertThatThrownBy(() -> py.files().copyIn(directory.resolve("nowhere"), "x"))
        .hasMessageContaining("on the host");
  }

  @Nested
  class Inner {
    @BeforeAll
    @Python("inner = shared + ['nested']")
    static void defineForInner() {}

    @PythonTest("assert inner == ['class', 'nested'] and own == ['before']")
    void seesBothClasses() {}
  }
}
