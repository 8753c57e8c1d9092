package com.example.wheels;

import static io.github.junitpyodide.PyodideAssertions.assertThat;
import static io.github.junitpyodide.PyodideAssertions.assertThatPythonThrownBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.RunInPyodide;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Driving Python from Java. */
@RunInPyodide(wheels = "../src-test-wheels/target/wheels/tiny_pure-*.whl")
class JavaApiTest {
  record Point(int x, int y) {}

  @Test
  void passesValues(Pyodide py) {
    py.set("p", new Point(1, 2));
    assertThat(py.eval("{'x': p['y'], 'y': p['x']}", Point.class)).isEqualTo(new Point(2, 1));
  }

  @Test
  void holdsObjects(Pyodide py) {
    PythonObject words = py.eval("['b', 'a']");
    words.attr("sort").call();
    assertThat(words).hasRepr("['a', 'b']");
  }

  interface Tiny {
    String greet(String name);

    void fail(String message);
  }

  @Test
  void bindsAModule(Pyodide py) {
    Tiny tiny = py.bind("tiny_pure", Tiny.class);
    assertThat(tiny.greet("wasm")).contains("wasm");
    assertThatPythonThrownBy(() -> tiny.fail("no")).hasPythonType("tiny_pure.TinyError");
  }

  @Test
  void answersPrompts(Pyodide py) {
    py.streams().stdinByLine(prompt -> prompt.contains("name") ? "wasm" : null);
    assertThat(py.run("print(input('name? ').upper())")).hasStdout("name? WASM\n");
  }

  @Test
  void skipsSleeps(Pyodide py) {
    List<Duration> sleeps = new ArrayList<>();
    py.streams().onSleep(sleeps::add);
    py.run("import time; time.sleep(60)");
    assertThat(sleeps).containsExactly(Duration.ofMinutes(1));
  }
}
