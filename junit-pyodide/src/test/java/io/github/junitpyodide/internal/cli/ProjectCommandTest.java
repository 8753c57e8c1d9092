package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the arguments after {@code --} are joined with a project's {@code test-command}. */
@NeedsPyodide
class ProjectCommandTest {
  private static final Path FIXTURE =
      Path.of(System.getProperty("test.root"), "fixtures/suites/command");

  @TempDir Path project;

  @BeforeEach
  void copyTheProject() throws IOException {
    TestWheel.pure("calc", "1").in(project.resolve("dist"));
    try (var files = Files.walk(FIXTURE).skip(1)) {
      for (Path file : files.toList()) {
        Files.copy(file, project.resolve(FIXTURE.relativize(file)));
      }
    }
  }

  private String run(int status, String arguments) {
    return Commands.run(
        new Main(project, System.getenv(), new Properties()),
        status,
        ("test --project . -Ddependencies=index -Dreport.dir=report " + arguments).split(" "));
  }

  @Test
  void optionsAreAddedEvenIfAValueIsAPath() {
    assertThat(run(1, "-- -v --label other"))
        .contains(
            "tests/test_own.py::test_strict FAILED", "other is strict", " 1 failed, 1 passed in ")
        .doesNotContain("test_other");
  }

  @Test
  void pathsReplaceTheProjectsAndItsOptionsStay() {
    assertThat(run(1, "-- -v other tests/test_own.py::test_strict"))
        .contains("test_other PASSED", "tests is strict", " 1 failed, 1 passed in ")
        .doesNotContain("test_passes");
  }

  @Test
  void aKeyLeavesTheProjectsArgumentsOut() {
    assertThat(run(0, "-Dproject.arguments=false -- tests")).contains(" 2 passed in ");
  }

  @Test
  void anyArgumentsStandInForACommandThatCannotRun() throws IOException {
    Files.writeString(
        project.resolve("pyproject.toml"), "[tool.cibuildwheel]\ntest-command = 'make check'\n");
    assertThat(run(2, "--")).contains("Only pytest can be run", "such as: tests");
    assertThat(run(0, "-- -k other")).contains(" 1 passed, 2 deselected in ");
    assertThat(run(0, "-- other")).contains(" 1 passed in ");
  }
}
