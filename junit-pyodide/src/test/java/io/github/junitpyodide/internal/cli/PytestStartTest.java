package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.run.suite.SuitesTest;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When pytest does not start, each front end names the cause and the remedy in its own words. */
@NeedsPyodide
class PytestStartTest {
  private static final String REFUSED = SuitesTest.SUITES + "refused";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          broken                       | 2 | No module named 'absent_module' | --requirement
          lower                        | 1 | No module named 'absent_module' | --requirement
          --cov=x test_passes.py       | 2 | pytest-cov, which defines --cov, is not installed | --requirement
          -c unknown.ini test_passes.py | 2 | pytest-django, which defines DJANGO_SETTINGS_MODULE | --requirement
          -p absent test_passes.py     | 2 | No module named 'absent'        | --requirement
          test_absent.py               | 2 | not found: test_absent.py       | Check the path
          -n many test_passes.py       | 2 | -n is 'many'                    | Give a number
          """)
  void onTheCommandLine(
      String words, int status, String cause, String remedy, @TempDir Path report) {
    String[] arguments =
        Stream.concat(
                Stream.of("test", "--engine=NODE", "-Dreport.dir=" + report, "--"),
                Stream.of(words.split(" ")))
            .toArray(String[]::new);
    Main main =
        new Main(Path.of(REFUSED).toAbsolutePath().normalize(), System.getenv(), new Properties());
    assertThat(Commands.run(main, status, arguments))
        .contains(cause, remedy)
        .doesNotContain("copyIn", "@RunInPyodide", "INTERNALERROR");
  }

  @RunInPyodide(files = REFUSED)
  static class WithoutPlugin {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "--cov", "--cov-report=xml", "refused/test_passes.py");
    }
  }

  @Test
  void inJava() {
    assertThat(
            Kit.run(WithoutPlugin.class, Engine.NODE).failure("suite", PyodideSetupException.class))
        .hasMessageContainingAll(
            "pytest-cov, which defines --cov, --cov-report, is not installed",
            "requirements of @RunInPyodide")
        .hasMessageNotContaining("copyIn");
  }
}
