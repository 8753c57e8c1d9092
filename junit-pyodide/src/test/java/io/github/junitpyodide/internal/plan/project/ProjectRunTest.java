package io.github.junitpyodide.internal.plan.project;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Runs a project whose tests are in its wheel, with the oldest pytest that is supported. */
@NeedsPyodide
class ProjectRunTest {
  private static final String PROJECT = "target/project-with-oldest-pytest";

  @RunInPyodide(project = PROJECT, version = "0.27")
  static class Fixture {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py);
    }
  }

  @BeforeAll
  static void buildTheWheel() throws IOException {
    TestWheel.pure("calc", "1")
        .file("calc/__init__.py", "")
        .file(
            "calc/test_calc.py",
            """
            import os, pytest
            def test_passes(): assert (pytest.__version__, os.environ["MODE"]) == ("7.2.0", "wasm")
            def test_fails(): assert 1 + 1 == 3
            def test_deselected(): assert False
            """)
        .in(Path.of(PROJECT, "dist"));
  }

  private static Outcomes runWith(String command) throws IOException {
    Files.writeString(
        Path.of(PROJECT, "pyproject.toml"),
        """
        [tool.cibuildwheel]
        test-requires = "pytest==7.2.0"
        test-environment.MODE = "wasm"
        test-command = "%s"
        """
            .formatted(command));
    return Kit.runAll(List.of(Fixture.class), Engine.NODE, "dependencies=index");
  }

  @Test
  void runsTheProjectsCommandWithItsPytest() throws IOException {
    Outcomes run = runWith("python -m pytest --pyargs calc -k 'not deselected'");
    run.assertPassed("test_passes");
    assertThat(run.failures()).singleElement().asString().contains("(1 + 1) == 3");
  }

  @Test
  void anotherCommandIsRefusedWithWhatToPass() throws IOException {
    assertThat(runWith("./prepare.sh && pytest {project}/tests -x").failures())
        .singleElement()
        .isInstanceOf(PyodideSetupException.class)
        .asString()
        .contains(
            "line 4", "also runs \"./prepare.sh\"", "to PythonSuite.pytest, such as: tests -x");
  }
}
