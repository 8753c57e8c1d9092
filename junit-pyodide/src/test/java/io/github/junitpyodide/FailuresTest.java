package io.github.junitpyodide;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.Lines;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

public class FailuresTest {

  @RunInPyodide(wheels = Kit.WHEELS + "tiny_pure-*.whl")
  public static class Bodies {
    @PythonTest(
        """

        # A comment.
        raise ValueError("third")
        """)
    void thirdLine() {}

    @PythonTest(
        """
        class Mine(Exception):
            def __reduce__(self):
                raise TypeError("no pickle")

        def helper():
            raise Mine("of the body")

        helper()
        """)
    void ownClass() {}

    @PythonTest(
        """
        import tiny_pure
        tiny_pure.fail("of the wheel")
        """)
    void classOfWheel() {}

    @PythonTest(
        """
        try:
            {}["key"]
        except KeyError as a:
            error = ExceptionGroup("both", [ValueError("one"), AssertionError("two")])
            error.add_note("a note")
            raise error from a
        """)
    void related() {}

    @PythonTest(
        """
        a, b = ValueError("a"), ValueError("b")
        a.__cause__, b.__cause__ = b, a
        raise a
        """)
    void circularCause() {}

    @PythonTest(
        """
        class Broken(Exception):
            def __str__(self):
                raise RuntimeError
        raise Broken
        """)
    void brokenStr() {}

    @PythonTest(
        """
        from pyodide.code import run_js
        run_js("throw new TypeError('js')")
        """)
    void javaScript() {}

    @PythonTest(
        """
        import sys
        sys.exit(0)
        print("after")
        """)
    void exit() {}

    @PythonTest("raise KeyboardInterrupt")
    void exitByKeyboard() {}

    @PythonTest(
        """
        import asyncio, sys
        await asyncio.sleep(0)
        sys.exit(0)
        """)
    void exitLater() {}

    @PythonTest("assert True")
    void exitThenNext() {}

    @PythonTest(
        """
        import unittest
        raise unittest.SkipTest("why")
        """)
    void skip() {}

    @PythonTest(
        """
        import asyncio
        await asyncio.sleep(0.01)
        assert 1 == 2
        """)
    void awaiting() {}

    @PythonTest("def test_x(): assert False")
    void onlyDefines() {}

    @PythonTest(
        """
        value = 1
        def test_y(): assert False
        """)
    void definesAndAssigns() {}

    @PythonTest("# Nothing.")
    void empty() {}

    @PythonTest(
        """
        async def main():
            assert False
        main()
        """)
    void neverAwaited() {}

    @PythonTest(
        """
        import asyncio
        async def main():
            assert False
        asyncio.run(main())
        """)
    void asyncioRun() {}

    @PythonTest(
        """
        fine = 1
        text = "a\nb"
        """)
    void brokenString() {}

    @PythonTest(
        """
        import sys
        print("to stdout")
        print("to stderr", file=sys.stderr)
        import missing_module
        """)
    void withOutput() {}

    @PythonTest(
        """
        def deep(): deep()
        deep()
        """)
    void recursion() {}

    @PythonTest("raise ValueError('Java must not run')")
    void pythonFirst() {
      throw new IllegalStateException("Java ran");
    }

    @Test
    void snippet(Pyodide py) {
      py.run(
          """
          x = 1
          raise KeyError("in a snippet")
          """);
    }

    @Test
    void computedSnippet(Pyodide py) {
      py.run("\n".repeat(2) + "1 / 0");
    }
  }

  private static StackTraceElement frame(String method, String line) {
    return new StackTraceElement(
        Bodies.class.getName(), method, "FailuresTest.java", Lines.of(Bodies.class, line));
  }

  @OnEachEngine
  void aFrameIsTheLineOfTheJavaFile(Engine engine) {
    PythonException error =
        Kit.run(Bodies.class, engine).failure("thirdLine", PythonException.class);
    StackTraceElement frame = frame("thirdLine", "raise ValueError(\"third\")");
    assertThat(error.getStackTrace()[0]).isEqualTo(frame);
    assertThat(error.getStackTrace())
        .noneMatch(each -> each.toString().matches(".*(\\.py:|junitpyodide\\.internal).*"));
    assertThat(error.getMessage().lines())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("ValueError: third"),
            line ->
                assertThat(line)
                    .isEqualTo(
                        "  FailuresTest.java:"
                            + frame.getLineNumber()
                            + ": raise ValueError(\"third\")"),
            line ->
                assertThat(line)
                    .matches(
                        "  on Pyodide [\\d.]+ \\(Python 3[\\d.]+, py\\w+_20\\d\\d_0\\), \\w+ [\\d.]+"));
    assertThat(error.traceback())
        .isEqualTo(
            """
        Traceback (most recent call last):
          File "FailuresTest.java", line %d, in <module>
            %s
        ValueError: third
        """
                .formatted(frame.getLineNumber(), "raise ValueError(\"third\")"));
  }

  @OnEachEngine
  void aSnippetHasTheLineOfItsTextOrElseItsOwn(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    assertThat(run.failure("snippet", PythonException.class).getStackTrace()[0])
        .isEqualTo(frame("snippet", "raise KeyError(\"in a snippet\")"));
    assertThat(run.failure("computedSnippet", PythonException.class))
        .hasMessageContaining("<Python of computedSnippet>:3: 1 / 0");
  }

  @OnEachEngine
  void anExceptionKeepsItsRealType(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    PythonException own = run.failure("ownClass", PythonException.class);
    assertThat(own.pythonType()).isEqualTo("Mine");
    assertThat(own.getStackTrace())
        .startsWith(
            frame("ownClass$helper", "raise Mine(\"of the body\")"), frame("ownClass", "helper()"));
    PythonException wheel = run.failure("classOfWheel", PythonException.class);
    assertThat(wheel)
        .hasMessageStartingWith(
            "tiny_pure.TinyError: of the wheel\n  tiny_pure/__init__.py:15: raise TinyError(message)\n  from FailuresTest.java:");
    assertThat(wheel.getStackTrace()[0])
        .isEqualTo(new StackTraceElement("tiny_pure", "fail", "__init__.py", 15));
    assertThat(run.failure("brokenStr", PythonException.class))
        .hasMessageContaining("Broken whose str() raised RuntimeError");
  }

  @OnEachEngine
  void causesGroupsAndNotesCarryOver(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    PythonException group = run.failure("related", PythonException.class);
    assertThat(group)
        .hasMessageContaining("a note")
        .cause()
        .hasMessageStartingWith("KeyError: 'key'");
    assertThat(group.getSuppressed())
        .extracting(Throwable::toString)
        .containsExactly(
            PythonException.class.getName() + ": ValueError: one",
            AssertionFailedError.class.getName() + ": two");
    assertThat(group.traceback())
        .containsSubsequence(
            "KeyError", "direct cause", "ExceptionGroup: both", "| ValueError: one");
    assertThat(run.failure("circularCause", PythonException.class).getCause())
        .hasMessage("ValueError: b")
        .hasNoCause();
  }

  @OnEachEngine
  void aJavaScriptErrorIsAPythonException(Engine engine) {
    PythonException error =
        Kit.run(Bodies.class, engine).failure("javaScript", PythonException.class);
    assertThat(error.pythonType()).isEqualTo("pyodide.ffi.JsException");
    assertThat(error.pythonMessage()).isEqualTo("TypeError: js");
  }

  @OnEachEngine
  void anExitIsNeverAPass(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    assertThat(run.failure("exit", PythonException.class))
        .hasMessageStartingWith("SystemExit: 0")
        .hasMessageNotContaining("after");
    assertThat(run.failure("exitLater", PythonException.class).pythonType())
        .isEqualTo("SystemExit");
    assertThat(run.failure("exitByKeyboard", PythonException.class).pythonType())
        .isEqualTo("KeyboardInterrupt");
    run.assertPassed("exitThenNext");
  }

  @OnEachEngine
  void aSkipAborts(Engine engine) {
    assertThat(Kit.run(Bodies.class, engine).failure("skip", TestAbortedException.class))
        .hasMessage("why");
  }

  @OnEachEngine
  void aFailureAfterAwaitHasItsLine(Engine engine) {
    assertThat(
            Kit.run(Bodies.class, engine)
                .failure("awaiting", AssertionFailedError.class)
                .getStackTrace()[0])
        .isEqualTo(frame("awaiting", "assert 1 == 2"));
  }

  @OnEachEngine
  void codeThatWouldNotRunIsRed(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    for (String name : List.of("onlyDefines", "definesAndAssigns", "empty")) {
      assertThat(run.failure(name, PyodideSetupException.class))
          .hasMessageStartingWith("Bodies." + name)
          .hasMessageContaining("nothing would run");
    }
    assertThat(run.failure("neverAwaited", PythonException.class))
        .hasMessageContaining("'main' was never awaited");
    assertThat(run.statuses()).containsEntry("asyncioRun", "failed");
  }

  @OnEachEngine
  void aSyntaxErrorHasACaretAndAHint(Engine engine) {
    assertThat(Kit.run(Bodies.class, engine).failure("brokenString", PythonException.class))
        .hasMessageStartingWith("SyntaxError: unterminated string literal")
        .hasMessageContaining("FailuresTest.java:" + Lines.of(Bodies.class, "text = \"a\\nb\""))
        .hasMessageContaining("\n    text = \"a\n           ^\n")
        .hasMessageContaining("write \\\\n");
  }

  @OnEachEngine
  void theMessageHoldsTheOutputAndARemedy(Engine engine) {
    assertThat(Kit.run(Bodies.class, engine).failure("withOutput", PythonException.class))
        .hasMessageContaining("packages, wheels or requirements")
        .hasMessageEndingWith("\n  stdout:\n    to stdout\n  stderr:\n    to stderr");
  }

  @OnEachEngine
  void endlessRecursionInPythonIsAnOrdinaryError(Engine engine) {
    PythonException error =
        Kit.run(Bodies.class, engine).failure("recursion", PythonException.class);
    assertThat(error.pythonType()).isEqualTo("RecursionError");
    assertThat(error.traceback().lines().count()).isLessThan(500);
  }

  @RunInPyodide
  static class Traced {
    @PythonTest(
        """
        total = 0
        for n in (3, 4):
            total += n
        assert total == 0
        """)
    void sums() {}
  }

  @OnEachEngine
  void theTraceSettingAddsTheLastLines(Engine engine) {
    assertThat(
            Kit.run(Traced.class, engine, "trace=true")
                .failure("sums", AssertionFailedError.class)
                .getMessage())
        .containsSubsequence(
            "last lines run:",
            "total += n    # total = 3",
            "total += n    # total = 7",
            "assert total == 0");
  }

  @OnEachEngine
  void javaDoesNotRunAfterPythonHasFailed(Engine engine) {
    assertThat(Kit.run(Bodies.class, engine).failure("pythonFirst", PythonException.class))
        .hasNoSuppressedExceptions();
  }
}
