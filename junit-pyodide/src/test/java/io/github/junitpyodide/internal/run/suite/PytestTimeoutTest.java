package io.github.junitpyodide.internal.run.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** pytest-timeout's settings are the library's time limit. */
@NeedsPyodide
class PytestTimeoutTest {
  @RunInPyodide(files = SuitesTest.SUITES + "timeouts")
  static class Limited {
    @TestFactory
    Stream<DynamicNode> ini(Pyodide py) {
      return PythonSuite.pytest(py, "timeouts");
    }
  }

  private static Outcomes outcomes() {
    return Kit.run(Limited.class, Engine.NODE, "timeout=2s");
  }

  private static void assertStopped(String test, String limit) {
    assertThat(outcomes().failure(test, PyodideLimitException.class))
        .hasMessageContaining("it ran for longer than " + limit);
  }

  @Test
  void theMessageNamesTheLimitThatFired() {
    assertStopped("ini/timeouts/test_timeouts.py/test_sleeps", "1 s (timeout in pytest.ini)");
    assertStopped("test_slow_fixture", "1 s (timeout in pytest.ini)");
    assertStopped("test_computes", "300 ms (@pytest.mark.timeout)");
    assertStopped("test_awaits", "400 ms (@pytest.mark.timeout)");
    assertStopped("test_turned_off", "2 s (junit.pyodide.timeout)");
  }

  @Test
  void aMarkCanGiveMoreTime() {
    outcomes().assertPassed("test_func_only", "test_longer_than_the_librarys_limit", "ini");
  }

  @Test
  void aWrongMarkFailsItsOwnTest() {
    assertThat(outcomes().failure("test_wrong_mark", PythonException.class))
        .hasMessageContaining("@pytest.mark.timeout is 'soon'");
  }
}
