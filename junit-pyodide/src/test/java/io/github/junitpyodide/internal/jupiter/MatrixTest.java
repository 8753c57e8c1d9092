package io.github.junitpyodide.internal.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.DisabledOnPyodide;
import io.github.junitpyodide.EnabledOnPyodide;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.ExpectedFailureOnPyodide;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

class MatrixTest {
  private static final List<String> SEEN = new CopyOnWriteArrayList<>();

  @PyodideMatrix(versions = {"0.27.7", "2025_0", "emscripten-5.0.3"})
  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*{abi}*")
  static class Cells {
    @BeforeAll
    @Python("import pyodide, tiny_ext; state = [pyodide.__version__]")
    static void prepare(Pyodide py) {
      py.set("fromJava", 1);
    }

    @ParameterizedTest(name = "{0}")
    @ValueSource(ints = {1, 2})
    @Python("assert tiny_ext.add(n, fromJava) == n + 1; state.append(n)")
    void each(int n) {}

    @EnabledOnPyodide(versions = ">=0.28,<300", reason = "only in between")
    @PythonTest("assert state[0].startswith('0.29.')")
    void enabled() {}

    @DisabledOnPyodide(versions = "0.27", engines = Engine.NODE)
    @PythonTest("assert not state[0].startswith('0.27.')")
    void disabled() {}

    @ExpectedFailureOnPyodide(
        versions = {"0.27", "0.29"},
        reason = "a known bug")
    @PythonTest("assert not state[0].startswith('0.27.')")
    void expected() {}

    @AfterAll
    @Python("raise LookupError(state)")
    static void tearDown() {
      SEEN.add("Java's afterAll");
    }

    @Nested
    class Inner {
      @PythonTest("assert state[1:] == [1, 2]")
      void nested() {}
    }
  }

  private static final String OLD = "Pyodide 0.27.7 on NODE";
  private static final String MIDDLE = "Pyodide 0.29.5 on NODE";
  private static final String NEW = "Pyodide 314.0.8 on NODE";

  @Test
  @NeedsPyodide
  void eachCellHasItsOwnRuntimeWheelAndState() {
    Outcomes run = Kit.run(Cells.class, Engine.NODE);
    for (String cell : List.of(OLD, MIDDLE, NEW)) {
      run.assertPassed(cell + "/each/1", cell + "/each/2", cell + "/Inner/nested");
      assertThat(run.failure(cell, PythonException.class).pythonMessage())
          .isEqualTo("['" + cell.split(" ", -1)[1] + "', 1, 2]");
    }
    assertThat(SEEN).contains("Java's afterAll");
  }

  @Test
  @NeedsPyodide
  void conditionsAreJudgedInEachCell() {
    Outcomes run = Kit.run(Cells.class, Engine.NODE);
    assertThat(run.skipReason(OLD + "/enabled")).isEqualTo("only in between");
    assertThat(run.skipReason(NEW + "/enabled")).isEqualTo("only in between");
    assertThat(run.skipReason(OLD + "/disabled")).isEqualTo("Disabled on [0.27] and [NODE]");
    run.assertPassed(MIDDLE + "/enabled", MIDDLE + "/disabled", NEW + "/expected");
    assertThat(run.failure(OLD + "/expected", TestAbortedException.class))
        .hasMessageContaining("a known bug")
        .hasCauseInstanceOf(AssertionFailedError.class);
    assertThat(run.failure(MIDDLE + "/expected", AssertionFailedError.class))
        .hasMessageContaining("passed, but is expected to fail");
  }

  @Test
  @NeedsPyodide
  void theConfigurationNarrowsIt() {
    assertThat(Kit.run(Cells.class, Engine.NODE, "matrix.versions=0.29").statuses().keySet())
        .isNotEmpty()
        .allMatch(path -> path.startsWith(MIDDLE));
    assertThat(
            Kit.run(Cells.class, Engine.NODE, "matrix.versions=0.25")
                .failure("class", PyodideSetupException.class))
        .hasMessageContaining("nothing would run");
    assertThat(
            Kit.run(Cells.class, Engine.NODE, "matrix.engines=nod")
                .failure("class", PyodideSetupException.class))
        .hasMessageContainingAll("\"nod\"", "NODE");
  }

  @PyodideMatrix(versions = {"0.27.7", "0.29.5", "314.0.8"})
  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*2026_0*")
  @DisabledOnPyodide(versions = "0.27")
  static class OneWheel {
    @PythonTest("import tiny_ext")
    void test() {}
  }

  @Test
  @NeedsPyodide
  void aCellWithNoWheelIsRedUnlessItIsExcluded() {
    Outcomes run = Kit.run(OneWheel.class, Engine.NODE);
    assertThat(run.statuses())
        .isEqualTo(
            Map.of(OLD + "/test", "skipped", MIDDLE + "/test", "failed", NEW + "/test", "passed"));
    assertThat(run.failure(MIDDLE + "/test", PyodideSetupException.class))
        .hasMessageContainingAll("2025_0", "2026_0");
  }

  @PyodideMatrix(versions = "0.29")
  @DisabledOnPyodide(versions = "0.29", reason = "too old")
  static class NothingRuns {
    @PythonTest("pass")
    void test() {}
  }

  @Test
  void aMatrixInWhichEveryCellIsSkippedIsRed() {
    Outcomes run = Kit.run(NothingRuns.class, Engine.NODE);
    assertThat(run.skipReason("Pyodide 0.29.5 on NODE/test")).contains("too old");
    assertThat(run.failure("class", PyodideSetupException.class))
        .hasMessageContaining("No test ran");
  }

  @PyodideMatrix(versions = "target/own build é")
  static class OwnBuild {
    @PythonTest("import pyodide; assert pyodide.__version__ == '0.28.3'")
    void test() {}
  }

  @Test
  @NeedsPyodide
  void aVersionCanBeADirectory() throws IOException {
    Path build = Files.createDirectories(Path.of("target/own build é"));
    try (Stream<Path> files =
        Files.list(io.github.junitpyodide.internal.plan.TestSpec.runtime("0.28.3"))) {
      for (Path file : files.toList()) {
        Files.copy(file, build.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    Kit.run(OwnBuild.class, Engine.NODE).assertAllPassed(1);
  }

  @PyodideMatrix(versions = {"0.27.7", "0.29.5"})
  static class FailsInJava {
    @Test
    void plain() {
      throw new IllegalStateException("plain");
    }

    @TestFactory
    DynamicTest factory() {
      return DynamicTest.dynamicTest("dynamic", this::plain);
    }
  }

  @Test
  void theCellIsInJavasFailuresAndInWhatSurefireWrites() {
    Outcomes run = Kit.run(FailsInJava.class, Engine.NODE);
    for (String test : List.of("/plain", "/factory/dynamic")) {
      assertThat(run.failure(OLD + test, IllegalStateException.class))
          .hasStackTraceContaining("Suppressed: on " + OLD);
    }
    assertThat(System.getProperty(FailsInJava.class.getName() + "[2]"))
        .isEqualTo(System.getProperty("surefire.test.class.path") == null ? null : MIDDLE);
  }

  @RunInPyodide
  @org.junit.jupiter.params.ParameterizedClass
  @ValueSource(ints = {1, 2})
  record UsersOwnTemplate(int number) {
    @PythonTest("pass")
    void test() {}
  }

  @Test
  @NeedsPyodide
  void aParameterizedClassIsNoMatrix() {
    Kit.run(UsersOwnTemplate.class, Engine.NODE).assertAllPassed(2);
  }
}
