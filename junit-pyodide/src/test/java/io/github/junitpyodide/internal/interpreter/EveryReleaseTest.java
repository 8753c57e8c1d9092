package io.github.junitpyodide.internal.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.ErrnoException;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideAssertions;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.opentest4j.AssertionFailedError;

/** Tests the features that use Pyodide's private API, on the newest release of each series. */
@PyodideMatrix(
    versions = {"0.25", "0.26", "0.27", "0.28", "0.29", "314"},
    engines = {Engine.NODE, Engine.CHROME, Engine.FIREFOX})
@RunInPyodide(wheels = Kit.WHEELS)
@org.junit.jupiter.api.condition.EnabledIfSystemProperty(
    named = "test.engines",
    matches = ".*(NODE|CHROME|FIREFOX).*")
@NeedsPyodide
class EveryReleaseTest {

  @PythonTest(
      """
      import asyncio, tiny_dependent, tiny_ext, tiny_linked
      assert tiny_dependent.shout("a") == "HELLO, A!"
      assert tiny_linked.triple(await asyncio.sleep(0.001, tiny_ext.add(1, 1))) == 6
      """)
  void loadsEveryKindOfWheel() {}

  @Test
  void explainsAFailure(Pyodide py) {
    assertThatThrownBy(() -> py.run("x = [1]; assert x == [2]"))
        .isInstanceOf(AssertionFailedError.class)
        .hasMessageContainingAll("[0]: 1 != 2", py.runtime().version(), py.runtime().abi());
  }

  @Test
  void passesStreamsAndBytes(Pyodide py) {
    py.streams().stdin("in\n");
    py.streams()
        .stderr()
        .byLine(
            line -> {
              throw new ErrnoException("EPIPE");
            });
    py.set("data", new byte[] {1});
    assertThat(py.eval("data + input().encode()", byte[].class)).containsExactly(1, 'i', 'n');
    PyodideAssertions.assertThatPythonThrownBy(() -> py.run("import os; os.write(2, b'\\n')"))
        .hasPythonType("BrokenPipeError");
  }

  @Test
  @CpuLimit(value = 500, unit = TimeUnit.MILLISECONDS)
  void survivesLimitsAndCrashes(Pyodide py) {
    assertThatThrownBy(() -> py.run("try:\n  while True: pass\nfinally: print('fin' + 'ally')"))
        .isInstanceOf(PyodideLimitException.class)
        .hasMessageContaining("stdout:\n    finally")
        .hasMessageNotContaining("killed");
    assertThatThrownBy(() -> py.run("import os; os._exit(4)"))
        .hasMessageContainingAll("status 4", "os._exit(4)");
    assertThatThrownBy(() -> py.run("import tiny_ext; tiny_ext.trap()"))
        .hasMessageContainingAll("unreachable", "tiny_ext.trap()")
        .hasMessageNotContaining("nothing provides");
  }

  @RunInPyodide
  static class Unfinished {
    @PythonTest(
        """
        import asyncio
        async def main():
            await asyncio.sleep(0.5)
            assert False
        asyncio.get_event_loop().run_until_complete(main())
        """)
    void neverWaits() {}
  }

  @Test
  void aLoopThatCannotBlockIsNeverAPass(Pyodide py) {
    assertThat(
            Kit.run(Unfinished.class, Engine.NODE, "version=" + py.runtime().version())
                .failure("neverWaits", PythonException.class))
        .hasMessageContaining("await");
  }
}
