package io.github.junitpyodide.internal.run.suite;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.support.descriptor.FileSource;
import org.opentest4j.AssertionFailedError;

/** The wheel is what gets tested, even if the package's source lies beside the tests. */
@NeedsPyodide
class WheelImportsTest {
  private static final String SOURCE = "../fixtures/wheel-and-source/";
  private static final String WHEELS = "target/wheel-and-source";
  private static final String NOT_SHIPPED = " is in the source, but not in the wheel under test";

  @TempDir static Path coverage;

  @BeforeAll
  static void buildABrokenWheel() throws IOException {
    TestWheel wheel = TestWheel.pure("calc", "2");
    for (String file :
        List.of(
            "calc/__init__.py",
            "calc/conftest.py",
            "calc/late.py",
            "calc/needy.py",
            "calc/sub/__init__.py",
            "calc/sub/mod.py",
            "calc/sub/test_edited.py",
            "calc/sub/test_shipped.py",
            "src/single.py",
            "src/space/part/__init__.py")) {
      String text =
          Files.readString(Path.of(SOURCE, file))
              .replace("\"source\"", "\"wheel\"")
              .replace("x * 2", "x * 3");
      // A test that differs from its source only in line endings counts as the same test.
      wheel.file(
          file.replaceFirst("^src/", ""),
          file.endsWith("test_shipped.py") ? text.replace("\n", "\r\n") : text);
    }
    wheel.in(Path.of(WHEELS));
  }

  @RunInPyodide(
      wheels = WHEELS,
      files = {
        SOURCE + "calc",
        SOURCE + "calc.egg-info",
        SOURCE + "calc_support.py",
        SOURCE + "devtools.py",
        SOURCE + "src",
        SOURCE + "swallowing",
        SOURCE + "tests"
      })
  abstract static class WithSource {
    /** Undoes earlier imports, so that the tests can share an interpreter. */
    @BeforeEach
    void forgetImports(Pyodide py) {
      py.run(
          """
          import sys
          sys.path[:] = ["", *(each for each in sys.path if each.startswith("/lib/"))]
          for name in list(sys.modules):
              if name.partition(".")[0] in {"calc", "conftest", "single", "space", "src"}:
                  del sys.modules[name]
          """);
    }
  }

  static class Bodies extends WithSource {
    @PythonTest("import calc.late; assert calc.late.ORIGIN == 'wheel'")
    void body() {}

    @PythonTest(
        """
        try:
            import src.single
        except ImportError:
            pass
        """)
    void bodyThatLoadsTheSource() {}
  }

  static class Common extends WithSource {
    @TestFactory
    Stream<DynamicNode> prepend(Pyodide py) {
      return PythonSuite.pytest(py, "--doctest-modules", "calc/sub", "tests/test_outside.py");
    }
  }

  static class Others extends WithSource {
    private static Stream<DynamicNode> inMode(Pyodide py, String mode) {
      return PythonSuite.pytest(
          py, "--import-mode=" + mode, "-opythonpath=. src", "--doctest-modules", "calc", "src");
    }

    @TestFactory
    Stream<DynamicNode> append(Pyodide py) {
      return inMode(py, "append");
    }

    @TestFactory
    Stream<DynamicNode> importlib(Pyodide py) {
      return inMode(py, "importlib");
    }

    @TestFactory
    Stream<DynamicNode> pyargs(Pyodide py) {
      return PythonSuite.pytest(py, "--pyargs", "calc");
    }

    @TestFactory
    Stream<DynamicNode> swallowing(Pyodide py) {
      return PythonSuite.pytest(py, "swallowing");
    }

    @TestFactory
    Stream<DynamicNode> discover(Pyodide py) {
      return PythonSuite.unittest(py, "calc/sub");
    }

    @TestFactory
    Stream<DynamicNode> unittestFile(Pyodide py) {
      return PythonSuite.unittest(py, "src/space/part/test_part.py");
    }

    @TestFactory
    Stream<DynamicNode> doctest(Pyodide py) {
      return PythonSuite.doctest(py, "calc/sub/mod.py", "src/single.py", "calc/forgotten.py");
    }
  }

  @RunInPyodide(
      project = SOURCE,
      wheels = WHEELS,
      patches = SOURCE + "patches",
      requirements = {"coverage", "importlib_metadata"})
  static class PatchedProject {
    @PythonTest(
        """
        import importlib_metadata
        assert importlib_metadata.version("calc") == "2"
        """)
    void metadataBackport() {}

    @PythonTest(
        """
        import coverage
        measured = coverage.Coverage(data_file=None, source=["calc", "src"])
        with measured.collect():
            import calc.late, single
        data = measured.get_data()
        reached = {file.split("site-packages/")[-1] for file in data.measured_files() if data.lines(file)}
        assert reached >= {"calc/late.py", "single.py"}
        """)
    void coverageOfSourceDirectories() {}

    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "calc/sub");
    }
  }

  private static Outcomes others() {
    return Kit.run(Others.class, Engine.NODE, "coverage=calc", "coverage.dir=" + coverage);
  }

  private static String error(Outcomes run, String test) {
    return run.failure(test, PythonException.class).getMessage();
  }

  private static void assertTestsTheWheel(Outcomes run, String suite) {
    String sub = suite + "/calc/sub/";
    run.assertPassed(
        sub + "test_shipped.py/test_origin",
        sub + "tests/test_unshipped.py/test_origin",
        sub + "mod.py/calc.sub.mod.origin");
    for (String file : List.of("test_shipped.py", "tests/test_unshipped.py")) {
      String test = sub + file + "/test_double";
      assertThat(run.failure(test, AssertionFailedError.class))
          .hasMessageContainingAll("assert 9 == 6", "calc/sub/" + file + ":12");
      assertIsAt(run, test, "calc/sub/" + file);
    }
    assertThat(run.statuses())
        .containsEntry(sub + "mod.py/calc.sub.mod.double", "failed")
        .doesNotContainKey(sub + "test_ignored.py");
  }

  private static void assertIsAt(Outcomes run, String test, String file) {
    FileSource source = (FileSource) run.descriptor(test).getSource().orElseThrow();
    assertThat(source.getFile().toPath())
        .isEqualTo(Path.of(SOURCE, file).toAbsolutePath().normalize());
  }

  @OnEachEngine
  void aBodyGetsTheWheelAndIsRedIfItLoadsTheSource(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    run.assertPassed("body");
    assertThat(error(run, "bodyThatLoadsTheSource"))
        .contains("src/single.py was loaded as src.single in place");
  }

  @Test
  void theWheelWinsOverItsSource() {
    Outcomes run = Kit.run(Common.class, Engine.NODE);
    run.assertPassed(
        "test_late_import",
        "test_other_portion_of_the_namespace",
        "test_metadata",
        "test_neighbour_that_only_tests_need");
    assertTestsTheWheel(run, "prepend");
  }

  @Test
  void aModuleThatTheWheelLacksIsNotTakenFromTheSource() {
    Outcomes run = Kit.run(Common.class, Engine.NODE);
    Map.of(
            "test_missing[calc.forgotten]", "calc/forgotten.py",
            "test_missing[calc.testing]", "calc/testing",
            "test_missing[space.forgotten]", "src/space/forgotten.py",
            "test_missing[second]", "src/second.py",
            "test_missing_neighbour", "calc_support.py")
        .forEach(
            (test, file) ->
                assertThat(error(run, test))
                    .contains("No module named", file + NOT_SHIPPED)
                    .doesNotContain("To install it"));
  }

  @Test
  void loadingTheSourceIsRedEvenIfTheErrorIsCaught() {
    Outcomes run = Kit.run(Common.class, Engine.NODE);
    Map.of(
            "test_by_path", "calc/late.py was loaded in place of the module calc.late",
            "test_by_another_name", "src/single.py was loaded as src.single in place",
            "test_as_a_script", "src/single.py was loaded in place of the module single",
            "test_by_a_finder", "src/single.py was loaded in place of the module single",
            "test_without_a_loader", "src/single.py was loaded in place of the module single")
        .forEach((test, reason) -> assertThat(error(run, test)).contains(reason));
  }

  @Test
  void theImportModeChangesNothing() {
    Outcomes run = others();
    for (String mode : List.of("append", "importlib")) {
      assertTestsTheWheel(run, mode);
      run.assertPassed(
          mode + "/src/single.py/single",
          mode + "/src/space/part/test_part.py/Part/test_in_namespace");
      assertThat(error(run, mode + "/calc/forgotten.py")).contains(NOT_SHIPPED);
    }
  }

  @Test
  void pyargsRunsTheInstalledTestsAlone() {
    assertThat(others().statuses().entrySet())
        .filteredOn(each -> each.getKey().startsWith("pyargs"))
        .containsOnly(
            entry("pyargs/calc/sub/test_shipped.py/test_origin", "passed"),
            entry("pyargs/calc/sub/test_shipped.py/test_double", "failed"),
            entry("pyargs/calc/sub/test_shipped.py/Shipped/test_case_origin", "passed"));
  }

  @Test
  void aConftestThatLoadsTheSourceFailsTheSuite() {
    assertThat(others().failure("swallowing", PyodideSetupException.class))
        .hasMessageContaining("calc/late.py was loaded in place of the module calc.late");
  }

  @Test
  void unittestAndDoctestTestTheWheel() {
    Outcomes run = others();
    String shipped = "discover/calc.sub.test_shipped/Shipped/test_case_origin";
    run.assertPassed(
        shipped,
        "discover/calc.sub.tests.test_unshipped/Unshipped/test_case_origin",
        "unittestFile/space.part.test_part/Part/test_in_namespace",
        "doctest/calc.sub.mod/origin",
        "doctest/single/single");
    assertIsAt(run, shipped, "calc/sub/test_shipped.py");
    assertThat(error(run, "discover/calc.sub.test_edited"))
        .contains("calc/sub/test_edited.py differs from its copy in the wheel");
    assertThat(run.statuses()).containsEntry("doctest/calc.sub.mod/double", "failed");
    assertThat(error(run, "doctest/calc/forgotten.py")).contains(NOT_SHIPPED);
  }

  @Test
  void coverageMeasuresTheWheel() {
    others();
    assertThat(coverage.resolve(".coverage-sources/calc/sub/mod.py")).content().contains("x * 3");
  }

  @Test
  void aProjectIsTestedWithItsPatches() {
    Outcomes run = Kit.run(PatchedProject.class, Engine.NODE, "dependencies=index");
    run.assertAllPassed(9);
    run.assertPassed("test_edited.py/test_patched");
  }
}
