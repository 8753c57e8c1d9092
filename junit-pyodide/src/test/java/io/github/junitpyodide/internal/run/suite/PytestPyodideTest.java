package io.github.junitpyodide.internal.run.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.resolution.LockEditor;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import io.github.junitpyodide.testing.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Suites that are written for pytest-pyodide. */
@NeedsPyodide
class PytestPyodideTest {
  private static final String DIST = "target/selenium-style/";

  /** Writes a lockfile of the test wheels for each ABI. */
  @BeforeAll
  static void writeLockfiles() throws IOException {
    for (String series : List.of("0.27", "0.29", "314")) {
      Release release = Releases.select(series).get(0);
      Path directory = Files.createDirectories(Path.of(DIST, release.abi()));
      try (Stream<Path> wheels = Files.list(Path.of(Kit.WHEELS))) {
        for (Path wheel : wheels.toList()) {
          Files.copy(
              wheel, directory.resolve(wheel.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
      }
      Path file = directory.resolve("pyodide-lock.json");
      Lockfile.empty(file, release.target()).write(file);
      RunSpec spec =
          RunSpec.builder(Configuration.of(Map.of()))
              .lockfile(file.toString())
              .wheels(List.of(directory.toString()))
              .build();
      new LockEditor(Sessions.inputsOf(spec)).addWheels(null, "", false).write(file);
    }
    Kit.compileForGraalWasm(SeleniumStyle.class);
  }

  @RunInPyodide(
      files = SuitesTest.SUITES + "selenium_style",
      lockfile = DIST + "{abi}/pyodide-lock.json")
  static class SeleniumStyle {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "selenium_style", "--strict-markers", "--dist-dir=dist");
    }
  }

  @OnEachEngine
  void eachTestHasTheOutcomeThatItsNameSays(Engine engine) {
    Map<String, String> byPrefix =
        Map.of("passes", "passed", "fails", "failed", "skips", "aborted");
    Outcomes outcomes = Kit.run(SeleniumStyle.class, engine);
    assertThat(outcomes.statuses())
        .as("with the failures %s", outcomes.failures())
        .hasSize(26)
        .allSatisfy(
            (name, status) ->
                assertThat(status)
                    .as(name)
                    .isEqualTo(byPrefix.get(name.replaceFirst(".*/test_([a-z]+)_[^/]*", "$1"))));
  }

  @OnEachEngine
  void aFailureShowsItsPlaceInTheOtherInterpreter(Engine engine) {
    Outcomes outcomes = Kit.run(SeleniumStyle.class, engine);
    String id =
        "["
            + (Kit.browsers().contains(engine) ? engine.name().toLowerCase(Locale.ROOT) : "node")
            + "]";
    AssertionFailedError failed =
        outcomes.failure("test_fails_an_assert" + id, AssertionFailedError.class);
    assertThat(failed)
        .hasMessageContainingAll("assert 41 == 42", "assert answer == 42", "printed there");
    assertThat(failed.getStackTrace()[0].getMethodName()).isEqualTo("test_fails_an_assert");
    assertThat(outcomes.failure("test_fails_after_awaiting" + id, PythonException.class))
        .hasMessageContaining("Local: cannot be pickled")
        .cause()
        .hasMessageContaining("the cause");
    assertThat(outcomes.failure("test_fails_to_load" + id, PythonException.class))
        .hasMessageContainingAll("absent", "not in the lockfile");
    assertThat(outcomes.failure("test_fails_by_crashing" + id, PythonException.class))
        .hasMessageContaining("exited with status 3");
    assertThat(outcomes.failure("test_fails_its_time_limit" + id, PythonException.class))
        .hasMessageContainingAll("longer than 1 s", "driver_timeout", "test_scripts.py:");
    assertThat(outcomes.failure("test_skips_without_a_server" + id, TestAbortedException.class))
        .hasMessageContaining("web_server_main");
  }

  @RunInPyodide(files = {SuitesTest.SUITES + "selenium_style", DIST + "2026_0"})
  static class OtherDistribution {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(
          py, "selenium_style", "--dist-dir", "2026_0", "-k", "test_passes_logs");
    }
  }

  @Test
  void aDistributionThatTheRunDoesNotUseIsRefused() {
    assertThat(Kit.run(OtherDistribution.class, Engine.NODE).failures())
        .singleElement()
        .asString()
        .contains("--dist-dir names the distribution", "does not use");
  }
}
