package io.github.junitpyodide.internal.interpreter.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideAssertions;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.PythonResult;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.EachEngine;
import io.github.junitpyodide.testing.Kit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

@EachEngine
@RunInPyodide(wheels = Kit.WHEELS + "tiny_pure-*")
class JavaApiTest {

  @Test
  void handlesReachObjects(Pyodide py) {
    PythonObject items = py.eval("[]");
    PyodideAssertions.assertThat(items.attr("append").call(Map.of("a", 1))).isNone();
    items.attr("append").call((Object) null);
    py.set("again", List.of(items));
    assertThat(py.eval("again[0]").repr()).isEqualTo("[{'a': 1}, None]");
    PyodideAssertions.assertThat(py.eval("len").call(items))
        .hasPythonType("int")
        .asValue(int.class)
        .isEqualTo(2);
    assertThat(py.eval("__import__('asyncio').sleep").call(0, "awaited").as(String.class))
        .isEqualTo("awaited");
    PyodideAssertions.assertThatPythonThrownBy(() -> items.attr("apend"))
        .hasPythonType("AttributeError")
        .hasMessageContaining("Did you mean");
  }

  @Test
  void closingAHandleReleasesTheObject(Pyodide py) {
    py.run("import weakref\nclass Thing: pass\nthing = Thing()\nalive = weakref.ref(thing)");
    PythonObject thing = py.eval("globals().pop('thing')");
    assertThat(py.eval("alive() is None", boolean.class)).isFalse();
    thing.close();
    thing.close();
    assertThat(py.eval("alive() is None", boolean.class)).isTrue();
    assertThatThrownBy(thing::repr)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("closed");
  }

  @Nested
  @TestMethodOrder(MethodOrderer.MethodName.class)
  class AcrossTests {
    static PythonObject left;
    static Pyodide stale;

    @Test
    void first(Pyodide py) {
      py.run(
          "import sys, weakref\nclass Thing: pass\nthing = Thing()\nsys.alive = weakref.ref(thing)");
      left = py.eval("globals().pop('thing')");
      stale = py;
      assertThat(left.repr()).contains("Thing");
    }

    @PythonTest("import sys; assert sys.alive() is None")
    void second() {
      assertThatThrownBy(left::repr).hasMessageContaining("released when AcrossTests.first ended");
      assertThatThrownBy(() -> stale.run("pass")).hasMessageContaining("has ended");
    }
  }

  interface Numerics {
    double pi();

    boolean isnan(double x);

    long gcd(long... numbers);

    default long gcdOfTwelveAnd(long number) {
      return gcd(12, number);
    }
  }

  interface Source<T> {
    T loadAll();
  }

  abstract static class Own implements Source<List<Long>> {
    abstract void failLoudly();

    abstract PythonObject makeObject();
  }

  @Test
  void bindImplementsInterfacesAndClasses(Pyodide py) {
    Numerics math = py.bind("math", Numerics.class);
    assertThat(math.pi()).isEqualTo(Math.PI);
    assertThat(math.isnan(Double.NaN)).isTrue();
    assertThat(math.gcdOfTwelveAnd(18)).isEqualTo(6);
    py.run(
        """
        async def load_all(): return [1]
        def fail_loudly(): raise KeyError("k")
        def makeObject(): return 1j
        """);
    Own own = py.bind("__main__", Own.class);
    assertThat(own.loadAll()).containsExactly(1L);
    PyodideAssertions.assertThat(own.makeObject()).hasRepr("1j").attr("imag").hasRepr("1.0");
    PyodideAssertions.assertThatPythonThrownBy(own::failLoudly)
        .hasPythonType("LookupError")
        .hasPythonMessage("'k'")
        .hasTracebackContaining("fail_loudly");
  }

  interface Misspelt {
    String great(String name);
  }

  @Test
  void bindRefusesAMissingName(Pyodide py) {
    assertThatThrownBy(() -> py.bind("tiny_pure", Misspelt.class))
        .hasMessage("The module tiny_pure has no great. Did you mean greet?");
    assertThatThrownBy(() -> py.bind("tiny_pure", String.class))
        .hasMessageContaining("interface or an abstract class");
  }

  @Test
  void runHasModes(Pyodide py) {
    PyodideAssertions.assertThat(py.run("1 + 1")).hasNoOutput();
    PyodideAssertions.assertThat(py.run("1 + 1\nNone\n'text'", Pyodide.Mode.INTERACTIVE))
        .hasStdout("2\n'text'\n");
    assertThat(py.run("6 * 7", Pyodide.Mode.EXPRESSION).value().orElseThrow().as(int.class))
        .isEqualTo(42);
    PyodideAssertions.assertThatPythonThrownBy(() -> py.run("x = 1", Pyodide.Mode.EXPRESSION))
        .hasPythonType("SyntaxError");
    assertThat(
            py.run(
                    """
            items = []
            def add(n):
                items.append(n)
            add(2)
            assert items
            """,
                    Pyodide.Mode.TRACE)
                .trace())
        .filteredOn(step -> step.line() != 2)
        .containsExactly(
            new PythonResult.Step(1, "items = []", Map.of("items", "[]")),
            new PythonResult.Step(4, "add(2)", Map.of("items", "[2]")),
            new PythonResult.Step(3, "items.append(n)", Map.of()),
            new PythonResult.Step(5, "assert items", Map.of()));
  }

  @Test
  void assertionsFailWhenTheyShould(Pyodide py) {
    PythonResult result = py.run("print('out')");
    PythonObject one = py.eval("1");
    PythonException error = catchThrowableOfType(PythonException.class, () -> py.run("1 / 0"));
    List<org.assertj.core.api.ThrowableAssert.ThrowingCallable> wrong =
        List.of(
            () -> PyodideAssertions.assertThat(result).hasNoOutput(),
            () -> PyodideAssertions.assertThat(result).hasStdoutContaining("other"),
            () -> PyodideAssertions.assertThat(result).hasStderrContaining("out"),
            () -> PyodideAssertions.assertThat(one).isNone(),
            () -> PyodideAssertions.assertThat(one).hasRepr("2"),
            () -> PyodideAssertions.assertThat(error).hasPythonType("Error"),
            () -> PyodideAssertions.assertThat(error).hasPythonMessage("100%"),
            () -> PyodideAssertions.assertThat(error).hasTracebackContaining("other"),
            () -> PyodideAssertions.assertThatPythonThrownBy(() -> py.run("pass")));
    wrong.forEach(assertion -> assertThatThrownBy(assertion).isInstanceOf(AssertionError.class));
  }
}
