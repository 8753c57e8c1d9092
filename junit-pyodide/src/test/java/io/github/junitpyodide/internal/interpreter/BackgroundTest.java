package io.github.junitpyodide.internal.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;

class BackgroundTest {

  @RunInPyodide
  static class Tasks {
    @BeforeAll
    @Python(
        """
        import asyncio, js
        log = []
        requests = asyncio.Queue()

        async def serve():
            while True:
                (await requests.get()).set_result("served")

        async def boom():
            raise ValueError("in a task")

        server = asyncio.ensure_future(serve())
        """)
    static void prepare() {}

    @PythonTest("task = asyncio.ensure_future(boom()); await asyncio.sleep(0.01)")
    void a1Unretrieved() {}

    @PythonTest("asyncio.ensure_future(boom())")
    void a2NotYetStarted() {}

    @PythonTest(
        """
        task = asyncio.ensure_future(boom())
        await asyncio.sleep(0.01)
        assert isinstance((await asyncio.gather(task, return_exceptions=True))[0], ValueError)
        """)
    void a3RetrievedLate() {}

    @PythonTest("asyncio.get_event_loop().call_soon(lambda: 1 / 0); await asyncio.sleep(0.01)")
    void a4Callback() {}

    @PythonTest(
        """
        from pyodide.ffi import create_once_callable
        js.setTimeout(create_once_callable(lambda: 1 / 0), 0)
        await asyncio.sleep(0.2)
        """)
    void a5JavaScriptTimer() {}

    @PythonTest("js.Promise.reject(js.Error.new('rejected')); await asyncio.sleep(0.05)")
    void a6Rejection() {}

    @PythonTest(
        """
        import unittest
        asyncio.ensure_future(boom())
        raise unittest.SkipTest
        """)
    void a7SkipHidesNothing() {}

    @PythonTest(
        """
        async def polite():
            try:
                await asyncio.sleep(900)
            finally:
                log.append("cancelled")

        async def stubborn():
            while True:
                try:
                    await asyncio.sleep(0.01)
                    log.append("stubborn")
                except asyncio.CancelledError:
                    pass

        tasks = [asyncio.ensure_future(polite()), asyncio.ensure_future(stubborn())]
        asyncio.get_event_loop().call_later(1.5, log.append, "timer")
        js.setTimeout(js.Function.new("throw new Error('late')"), 1600)
        """)
    void b1Leaves() {}

    @PythonTest(
        """
        assert "cancelled" in log
        log.clear()
        await asyncio.sleep(1)
        assert log == []
        answer = asyncio.Future()
        requests.put_nowait(answer)
        assert await answer == "served"
        """)
    void b2Next() {}
  }

  @OnEachEngine
  void anErrorThatNobodySawFailsItsTest(Engine engine) {
    Outcomes run = Kit.run(Tasks.class, engine);
    for (String name : List.of("a1Unretrieved", "a2NotYetStarted", "a7SkipHidesNothing")) {
      assertThat(run.failure(name, PythonException.class))
          .hasMessageContainingAll("ValueError: in a task", "nothing retrieved it");
    }
    assertThat(run.failure("a4Callback", PythonException.class).pythonType())
        .isEqualTo("ZeroDivisionError");
    assertThat(run.failure("a5JavaScriptTimer", PythonException.class))
        .hasMessageContaining("ZeroDivisionError");
    assertThat(run.failure("a6Rejection", PythonException.class)).hasMessageContaining("rejected");
    run.assertPassed("a3RetrievedLate");
  }

  @OnEachEngine
  void aTestsTasksEndWithItAndThoseOfTheClassLiveOn(Engine engine) {
    Kit.run(Tasks.class, engine).assertPassed("b1Leaves", "b2Next");
  }
}
