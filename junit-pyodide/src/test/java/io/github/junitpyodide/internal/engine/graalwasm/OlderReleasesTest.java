package io.github.junitpyodide.internal.engine.graalwasm;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.Outcomes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;

/** A short set on each series but the newest, on which all the engine tests run. */
@Tag("graalwasm")
@NeedsPyodide
class OlderReleasesTest {
  @RunInPyodide(wheels = Kit.WHEELS)
  static class Basics {
    @PythonTest(
        """
        import asyncio, tiny_ext, tiny_linked
        assert tiny_linked.triple(await asyncio.sleep(0.001, tiny_ext.add(1, 1))) == 6
        """)
    void loadsWheels() {}

    @PythonTest("x = [1]; assert x == [2]")
    void fails() {}

    /** The last by name, so that no further boot follows it. */
    @PythonTest("import tiny_ext; tiny_ext.trap()")
    void traps() {}
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25", "0.26", "0.27", "0.28", "0.29"})
  void passesFailsAndCrashes(String series) {
    Outcomes run = Kit.run(Basics.class, Engine.GRAALWASM, "version=" + series);
    run.assertPassed("loadsWheels");
    assertThat(run.failure("fails", AssertionFailedError.class))
        .hasMessageContainingAll("[0]: 1 != 2", "Pyodide " + series, "GraalWasm");
    assertThat(run.failure("traps", PyodideCrashException.class))
        .hasMessageContainingAll("unreachable", "wasm frames");
  }

  @RunInPyodide(wheels = Kit.THROWING_WHEELS, version = "0.29")
  static class ImportedTags {
    @PythonTest(WasmExceptionsTest.CATCHES)
    void catches() {}
  }

  /** Pyodide 314 defines its tags in wasm, whereas 0.28 and 0.29 make them in JavaScript. */
  @Test
  void catchesWithTagsFromJavaScript() {
    Kit.run(ImportedTags.class, Engine.GRAALWASM).assertAllPassed(1);
  }
}
