package io.github.junitpyodide.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A second run in one JVM, as from an IDE, must behave as the first did. */
@NeedsPyodide
class SessionTest {
  private static final String MADE = "target/session-test/";
  private static final String PURE = Kit.WHEELS + "tiny_pure-*";

  private record Run(Outcomes outcomes, List<String> messages) {}

  @BeforeAll
  static void writeTheInputs() throws IOException {
    Files.createDirectories(Path.of(MADE, "project"));
    Files.writeString(
        Path.of(MADE, "project/pyproject.toml"),
        "[project]\nname = 'tiny-pure'\n[tool.cibuildwheel]\nbefore-test = 'make'\n");
    Files.writeString(
        Path.of(MADE, "meta.yaml"),
        "package: {name: tiny-pure, version: 1.0.0}\ntest: {imports: [tiny_pure, beside]}\n");
  }

  private static Run run(Engine engine, Class<?>... fixtures) {
    PrintStream original = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      Outcomes outcomes = Kit.runAll(List.of(fixtures), engine, "show.packages=true");
      // Only a run with an empty cache tells of downloads and of its first boot.
      List<String> messages =
          printed
              .toString(UTF_8)
              .lines()
              .filter(line -> line.matches(".*(Warning|Project|Package on|Running on).*"))
              .toList();
      return new Run(outcomes, messages);
    } finally {
      System.setErr(original);
    }
  }

  @RunInPyodide(project = MADE + "project", wheels = PURE)
  static class Warned {
    @Test
    void fails(Pyodide py) {
      py.run("raise KeyError('wanted')");
    }
  }

  static class WarnedAgain extends Warned {}

  @OnEachEngine
  void aSecondRunHasTheWarningsAndTheFailuresOfTheFirst(Engine engine) {
    Run first = run(engine, Warned.class);
    Run second = run(engine, Warned.class);
    assertThat(first.messages())
        .anyMatch(line -> line.contains("before-test is not run"))
        .anyMatch(line -> line.contains("Running on"))
        .anyMatch(line -> line.contains("tiny-pure 1.0.0"));
    assertThat(second.messages()).isEqualTo(first.messages());
    PythonException failure = first.outcomes().failure("fails", PythonException.class);
    assertThat(failure).hasMessageContaining("wanted");
    assertThat(second.outcomes().failure("fails", PythonException.class))
        .hasMessage(failure.getMessage());
  }

  @Test
  void oneRunGivesAWarningOnceForAllItsClasses() {
    Run run = run(Engine.NODE, Warned.class, WarnedAgain.class);
    assertThat(run.outcomes().failures()).hasSize(2);
    assertThat(run.messages())
        .filteredOn(line -> line.contains("before-test is not run"))
        .hasSize(1);
  }

  @RunInPyodide
  static class Snippet {
    @Test
    void isTheFirst(Pyodide py) {
      assertThat(py.eval("__import__('sys')._getframe().f_code.co_filename", String.class))
          .isEqualTo("<snippet 1>");
    }
  }

  @Test
  void eachRunNumbersItsSnippetsFromOne() {
    run(Engine.NODE, Snippet.class).outcomes().assertAllPassed(1);
    run(Engine.NODE, Snippet.class).outcomes().assertAllPassed(1);
  }

  @RunInPyodide(wheels = PURE, recipe = MADE + "meta.yaml", files = MADE + "beside.py")
  static class Imports {
    @PythonTest("pass")
    void passes() {}
  }

  @Test
  void aSecondRunChecksARecipesImportsAgain() throws IOException {
    Files.writeString(Path.of(MADE, "beside.py"), "");
    run(Engine.NODE, Imports.class).outcomes().assertAllPassed(1);
    Files.writeString(Path.of(MADE, "beside.py"), "raise ImportError('broken since')");
    assertThat(
            run(Engine.NODE, Imports.class)
                .outcomes()
                .failure("passes", PyodideSetupException.class))
        .hasMessageContainingAll("beside", "broken since");
  }
}
