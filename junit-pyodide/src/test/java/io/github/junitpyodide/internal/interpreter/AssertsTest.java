package io.github.junitpyodide.internal.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.OnEachEngine;
import org.opentest4j.AssertionFailedError;

class AssertsTest {

  @RunInPyodide
  static class Asserts {
    @PythonTest("assert {'a': [1, 2]} == {'a': [1, 3]}")
    void nested() {}

    @PythonTest(
        """
        it = iter([4, 5])
        assert next(it) == 5
        """)
    void once() {}

    @PythonTest(
        """
        x = []
        assert x and x[0]
        """)
    void shortCircuit() {}

    @PythonTest(
        """
        def f():
            print("called")
            return 7
        assert 1 < f() < 3
        """)
    void chain() {}

    @PythonTest(
        """
        names = ["a", "b"]
        assert len(names) + 1 == 2
        """)
    void parts() {}

    @PythonTest("assert False, '100% {0} %s'")
    void message() {}

    @PythonTest(
        """
        class Huge:
            def __repr__(self): return "x" * 50_000_000
        assert Huge() == 1
        """)
    void hugeRepr() {}

    @PythonTest("assert 'a' * 500 + 'b' == 'a' * 500 + 'c'")
    void longText() {}

    @PythonTest("assert {'a': 1, 'b': [1]} == {'b': [1, 2], 'c': 1}")
    void keysAndLengths() {}

    @PythonTest(
        """
        log = []
        class Loud:
            def __init__(self, name, truth): self.name, self.truth = name, truth
            def __bool__(self):
                log.append(self.name)
                return self.truth
        assert (Loud("a", False) and Loud("b", True)) or not Loud("c", False), log.append("message")
        assert Loud("d", True) if Loud("e", True) else Loud("f", True)
        if log != ["a", "c", "e", "d"]:
            raise RuntimeError(log)
        """)
    void truthIsAskedOnce() {}

    @PythonTest(
        """
        import asyncio, enum, weakref

        class Base:
            def size(self): return 1
        class Child(Base):
            limit = 3
            assert limit == 3
            def size(self):
                assert super().size() == 1
                return 2
        class Colour(enum.Enum):
            RED = 1
            assert RED
        assert Child().size() == 2 and len(Colour) == 1
        assert all(n > 0 for n in [1]) and [n for n in (1,)] and (lambda: 1)()
        assert (seen := 5) and seen == 5
        assert max(*[1, 2], **{}) == [0, 1, 2][1:][-1] and f"{seen}" == "5" and {**{1: 2}}
        assert await asyncio.sleep(0, 3) == 3
        thing = Base()
        reference = weakref.ref(thing)
        assert reference() is thing
        del thing
        assert reference() is None
        try:
            assert 1 == 2
        except AssertionError as error:
            arguments = error.args
        assert arguments == ()
        left = [name for name in list(globals()) if name.startswith("@")]
        assert left == []
        """)
    void pythonStaysPython() {}
  }

  private static AssertionFailedError failure(String name, Engine engine) {
    return Kit.run(Asserts.class, engine).failure(name, AssertionFailedError.class);
  }

  @OnEachEngine
  void equalityGivesADiffAndThePlace(Engine engine) {
    AssertionFailedError failure = failure("nested", engine);
    assertThat(failure)
        .hasMessageStartingWith("assert {'a': [1, 2]} == {'a': [1, 3]}\n")
        .hasMessageContaining("\n  ['a'][1]: 2 != 3\n");
    assertThat(failure.getActual().getValue()).isEqualTo("{'a': [1, 2]}");
    assertThat(failure.getExpected().getValue()).isEqualTo("{'a': [1, 3]}");
    assertThat(failure("longText", engine)).hasMessageContaining("first difference at index 500");
    assertThat(failure("keysAndLengths", engine))
        .hasMessageContainingAll(
            "['b']: length 1 != 2; first extra item: 2",
            "keys only on the left: ['a']",
            "keys only on the right: ['c']");
  }

  @OnEachEngine
  void eachPartIsEvaluatedOnceAndShown(Engine engine) {
    assertThat(failure("once", engine)).hasMessageStartingWith("assert 4 == 5\n");
    assertThat(failure("shortCircuit", engine)).hasMessageStartingWith("assert [] and ...\n");
    assertThat(failure("chain", engine))
        .hasMessageStartingWith("assert 1 < 7 < 3\n")
        .hasMessageEndingWith("stdout:\n    called");
    assertThat(failure("chain", engine).isExpectedDefined()).isFalse();
    assertThat(failure("parts", engine))
        .hasMessageContainingAll(
            "assert 3 == 2", "where len(names) = 2", "where names = ['a', 'b']");
  }

  @OnEachEngine
  void textStaysTextAndIsCut(Engine engine) {
    assertThat(failure("message", engine)).hasMessageStartingWith("100% {0} %s\n");
    AssertionFailedError huge = failure("hugeRepr", engine);
    assertThat(huge.getMessage()).contains("characters cut").hasSizeLessThan(2000);
    assertThat(huge.getActual().getStringRepresentation())
        .contains("characters cut")
        .hasSizeLessThan(300_000);
  }

  @OnEachEngine
  void rewritingChangesNoMeaning(Engine engine) {
    Kit.run(Asserts.class, engine).assertPassed("truthIsAskedOnce", "pythonStaysPython");
  }
}
