package io.github.junitpyodide.internal.jupiter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SetupErrorsTest {

  static class Mistakes {
    @RunInPyodide(packages = "nunpy")
    @PythonTest("pass")
    void misspelt() {}

    @RunInPyodide(env = "NO_VALUE")
    @PythonTest("pass")
    void variable() {}

    @PythonTest(value = "pass", file = "body.py")
    void textAndFile() {}

    @PythonTest(file = "nowhere.py")
    void missingFile() {}

    @PythonTest("print(directory)")
    void argument(@TempDir Path directory) {}

    @CpuLimit(0)
    @PythonTest("pass")
    void limit() {}
  }

  @OnEachEngine
  void aMistakeNamesTheTestTheValueAndTheRemedy(Engine engine) {
    Outcomes run = Kit.run(Mistakes.class, engine);
    Map.of(
            "misspelt", "Did you mean numpy?",
            "variable", "NO_VALUE",
            "textAndFile", "Give one of them",
            "missingFile", "nowhere.py",
            "argument", "files().copyIn",
            "limit", "must be positive")
        .forEach(
            (test, text) ->
                assertThat(run.failure(test, PyodideSetupException.class))
                    .hasMessageStartingWith("Mistakes." + test + ": ")
                    .hasMessageContaining(text));
  }

  @RunInPyodide(wheels = Kit.BROKEN_WHEELS + "tiny_unresolved-*")
  static class Unresolved {
    @PythonTest("pass")
    void test() {}
  }

  /** Up to 0.27, Pyodide loads a module although a data symbol is missing. */
  @ParameterizedTest
  @MethodSource("enginesAndReleasesFrom028")
  @NeedsPyodide
  void aLoadThatFailsNamesTheMissingSymbol(Engine engine, String version) {
    assertThat(
            Kit.run(Unresolved.class, engine, "version=" + version)
                .failure("test", PyodideSetupException.class))
        .hasMessageContaining("needs symbols that nothing provides: tiny_missing_data");
  }

  static Stream<Arguments> enginesAndReleasesFrom028() {
    return Stream.concat(Stream.of(Engine.NODE), Kit.browsers().stream())
        .flatMap(engine -> Stream.of(arguments(engine, "0.29"), arguments(engine, "314")));
  }

  @RunInPyodide
  static class Plain {
    @PythonTest("pass")
    void test() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      engine=deno       | "deno", but must be one of [AUTO, GRAALWASM, NODE
      timeout=soon      | "soon", but must be a positive whole number with a unit
      grace=0           | "0", but must be a positive
      offline=yes       | "yes", but must be true or false
      stack.size=1      | "1", but must be a size
      node=no-such-node | "no-such-node", which is no executable file
      version=0.1       | "0.1" is unknown
      dist=nowhere      | "nowhere"
      """)
  void aWrongParameterIsRefused(String parameter, String text) {
    assertThat(
            Kit.run(Plain.class, Engine.NODE, parameter)
                .failure("test", PyodideSetupException.class))
        .hasMessageStartingWith("Plain: ")
        .hasMessageContaining(text);
  }

  @Test
  void anUnknownKeyIsRefused() {
    System.setProperty("junit.pyodide.verison", "0.29");
    try {
      assertThat(
              Kit.runAll(List.of(Plain.class), Engine.NODE)
                  .failure("test", PyodideSetupException.class))
          .hasMessageContainingAll("junit.pyodide.verison", "version");
    } finally {
      System.clearProperty("junit.pyodide.verison");
    }
  }

  @Test
  @NeedsPyodide
  void aProgramThatIsNotNodeIsReported() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    assertThat(
            Kit.run(Plain.class, Engine.NODE, "node=" + java)
                .failure("test", PyodideSetupException.class))
        .hasMessageContainingAll("did not start", "exit status 1");
  }

  @Test
  void withoutNetworkTheMessageSaysWhatIsMissing(@TempDir Path cache) {
    assertThat(
            Kit.run(Plain.class, Engine.NODE, "offline=true", "cache.dir=" + cache)
                .failure("test", PyodideSetupException.class))
        .hasMessageContainingAll("Pyodide 314", "offline", "dist");
  }

  @RunInPyodide
  static class Unmarked {
    @Python("assert False")
    void forgotten() {}

    @Test
    void other() {}
  }

  static class NoClassAnnotation {
    @BeforeAll
    @Python("assert False")
    static void prepare() {}

    @PythonTest("pass")
    void test() {}
  }

  @Test
  void pythonThatJUnitWouldNotRunIsRefused() {
    assertThat(Kit.run(Unmarked.class, Engine.NODE).failure("class", PyodideSetupException.class))
        .hasMessageContainingAll("Unmarked.forgotten", "add @Test");
    assertThat(
            Kit.run(NoClassAnnotation.class, Engine.NODE)
                .failure("test", PyodideSetupException.class))
        .hasMessageContainingAll("prepare", "@RunInPyodide");
  }
}
