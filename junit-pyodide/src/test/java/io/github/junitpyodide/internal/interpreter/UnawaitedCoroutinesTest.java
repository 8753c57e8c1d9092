package io.github.junitpyodide.internal.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class UnawaitedCoroutinesTest {
  @RunInPyodide
  static class Bodies {
    @BeforeAll
    @Python(
        """
        import asyncio, gc
        async def shared():
            return 1
        kept = []
        prepared = shared()
        """)
    static void prepare() {}

    @PythonTest(
        """
        async def f():
            assert False
        c = f()
        """)
    void a1InAGlobal() {}

    @PythonTest("kept.append(shared())")
    void a2InAnObjectOfTheClass() {}

    @PythonTest(
        """
        class Case:
            async def f(self):
                assert False
        case = Case()
        case.pending = case.f()
        del case
        """)
    void a3InACycle() {}

    @Test
    void a4InASnippet(Pyodide py) {
      py.run("async def f(): assert False\nc = [f()]");
    }

    @PythonTest("kept.clear(); gc.collect()")
    void b1IsNotBlamed() {}

    @PythonTest("assert await prepared == 1")
    void b2AwaitsThatOfTheClass() {}

    @PythonTest(
        """
        awaited, closed, task = shared(), shared(), asyncio.ensure_future(shared())
        closed.close()
        assert await awaited == 1
        """)
    void b3AwaitsClosesAndSchedules() {}
  }

  @OnEachEngine
  void aCoroutineThatNeverStartedFailsTheTestThatMadeIt(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    for (String name :
        List.of("a1InAGlobal", "a2InAnObjectOfTheClass", "a3InACycle", "a4InASnippet")) {
      assertThat(run.failure(name, PythonException.class))
          .hasMessageContaining("was never awaited");
    }
    run.assertPassed("b1IsNotBlamed", "b2AwaitsThatOfTheClass", "b3AwaitsClosesAndSchedules");
    assertThat(run.failures()).hasSize(4);
  }
}
