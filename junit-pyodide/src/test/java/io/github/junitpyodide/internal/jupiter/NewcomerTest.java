package io.github.junitpyodide.internal.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Makes a new user's usual mistakes. Each message must say enough to correct its mistake. */
class NewcomerTest {
  @RunInPyodide
  static class Bodies {
    @PythonTest("import my_module")
    void module() {}

    @PythonTest("import tkinter")
    void standardModule() {}

    @PythonTest("open('pom.xml')")
    void hostFile() {}

    @PythonTest("import os; os.environ['JAVA_HOME']")
    void hostVariable() {}

    @PythonTest("import threading; threading.Thread(target=print).start()")
    void thread() {}

    @PythonTest("tests/test_a.py")
    void fileAsText() {}

    @PythonTest("1 + 1 == 3")
    void noAssert() {}

    @PythonTest("assert (1 == 2, 'why')")
    void tuple() {}

    @Test
    void statement(Pyodide py) {
      py.eval("x = 1", int.class);
    }
  }

  @OnEachEngine
  void inBodies(Engine engine) {
    Outcomes run = Kit.run(Bodies.class, engine);
    Map.of(
            "module", "For a .py file of your own, use files",
            "standardModule", "leaves out some standard modules",
            "hostFile", "files of @RunInPyodide",
            "hostVariable", "env of @RunInPyodide",
            "thread", "no threads",
            "statement", "For statements, use run")
        .forEach(
            (test, remedy) ->
                assertThat(run.failure(test, PythonException.class)).hasMessageContaining(remedy));
    Map.of(
            "fileAsText", "Write file = ",
            "noAssert", "Put `assert` before it",
            "tuple", "always true")
        .forEach(
            (test, remedy) ->
                assertThat(run.failure(test, PyodideSetupException.class))
                    .hasMessageContaining(remedy));
  }

  static class Settings {
    @RunInPyodide(packages = "sklearn")
    @PythonTest("pass")
    void importName() {}

    @RunInPyodide(requirements = "requirements.txt")
    @PythonTest("pass")
    void requirementsFile() {}

    @RunInPyodide(version = "3.12")
    @PythonTest("pass")
    void pythonVersion() {}

    @RunInPyodide(wheels = "../fixtures/python/body.py")
    @PythonTest("pass")
    void source() {}
  }

  @ParameterizedTest
  @CsvSource({
    "importName, Did you mean scikit-learn?",
    "requirementsFile, Give one project in each value",
    "pythonVersion, 'not of Pyodide. Name a release that has it: 0.26.0 to 0.26.4, 0.27'",
    "source, 'is source, not a wheel'"
  })
  @NeedsPyodide
  void inSettings(String test, String remedy) {
    assertThat(Kit.run(Settings.class, Engine.NODE).failure(test, PyodideSetupException.class))
        .hasMessageContaining(remedy);
  }

  @RunInPyodide
  static class NotCopied {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.unittest(py, "tests");
    }
  }

  @Test
  @NeedsPyodide
  void aSuiteThatWasNotCopiedIn() {
    assertThat(Kit.run(NotCopied.class, Engine.NODE).failure("tests", PythonException.class))
        .hasMessageContaining("files of @RunInPyodide");
  }

  static class PassedOver {
    @PythonTest("assert False")
    static void never() {}

    @PythonTest("pass")
    void other() {}
  }

  @Test
  void aTestThatJUnitPassesOver() {
    assertThat(Kit.run(PassedOver.class, Engine.NODE).failure("other", PyodideSetupException.class))
        .hasMessageContainingAll("PassedOver.never", "private or static");
  }
}
