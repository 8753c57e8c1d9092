package io.github.junitpyodide.internal.engine.graalwasm;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.interpreter.boot.BootModules;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;

/** Runs a few tests on each older series. All other tests of the engines use the newest series. */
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

    /** This test is the last by name, so that no further boot follows its crash. */
    @PythonTest("import tiny_ext; tiny_ext.trap()")
    void traps() {}
  }

  /** Pyodide 0.25 has no snapshots, so GraalWasm goes through its whole boot. */
  @BeforeAll
  static void compileTheBootOfTheOldest() {
    String version = Releases.select("0.25").get(0).version();
    new BootModules(version, new Cache(null)).compileOnNodeExcept();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25", "0.26", "0.27", "0.28", "0.29"})
  void passesFailsAndCrashes(String series) {
    Kit.compileForGraalWasm(Basics.class, "version=" + series);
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
    Kit.compileForGraalWasm(ImportedTags.class);
    Kit.run(ImportedTags.class, Engine.GRAALWASM).assertAllPassed(1);
  }
}
