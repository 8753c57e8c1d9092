package io.github.junitpyodide.internal.plan.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import io.github.junitpyodide.internal.plan.Plan;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans projects whose dependencies are all in the distribution, so nothing is resolved. */
@NeedsPyodide
class ProjectPlanTest {
  private static final String GROUPS =
      """
      [project]
      name = "My.Lib"
      [dependency-groups]
      tests = ["a", {include-group = "Base"}]
      base = ["b; sys_platform == 'emscripten'", "absent; os_name == 'nt'"]
      own = ["my-lib[all]"]
      """;

  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
    request.distribute(
        Stream.of("a", "b", "c", "d")
            .map(name -> TestWheel.pure(name, "1"))
            .toArray(TestWheel[]::new));
    request.project = "lib";
    TestWheel.pure(
            "my_lib",
            "1",
            "c; extra == 'test'",
            "my-lib[test]; extra == 'all'",
            "d; extra == 'all'")
        .header("Provides-Extra: test")
        .header("Provides-Extra: all")
        .in(request.directory.resolve("lib/dist"));
  }

  private void pyproject(String text) throws IOException {
    request.write("lib/pyproject.toml", text);
  }

  @Test
  void takesTheUsualGroupOrElseTheUsualExtra() throws IOException {
    assertThat(request.planned()).containsExactly("c 1", "my_lib 1");
    pyproject(GROUPS);
    assertThat(request.planned()).containsExactly("my_lib 1", "a 1", "b 1");
  }

  @Test
  void whatTheUserNamesReplacesTheProjectsChoice() throws IOException {
    pyproject(GROUPS);
    request.groups = List.of("own");
    assertThat(request.planned()).containsExactlyInAnyOrder("my_lib 1", "c 1", "d 1");
    request.groups = List.of();
    request.extras = List.of("ALL");
    request.without = List.of("d");
    assertThat(request.planned()).containsExactly("c 1", "my_lib 1");
    request.extras = List.of();
    request.write("tests.txt", "-e ./lib[test]\ngit+https://example.invalid/tool.git#egg=tool");
    request.requirementsFiles = List.of("tests.txt");
    assertThat(request.printed())
        .contains(
            "line 2 asks for git+https",
            "it is not a wheel",
            "without names d, which nothing needs");
    assertThat(request.planned()).containsExactly("c 1", "my_lib 1");
  }

  @Test
  void takesCibuildwheelsOptionsAndSaysSo() throws IOException {
    request.write("lib/tests/needs.txt", "d");
    pyproject(
        GROUPS
            + """
        [tool.cibuildwheel]
        test-requires = "-r {project}/tests/needs.txt"
        test-extras = "test"
        test-groups = ["base"]
        test-environment = {A = "1", B = "$A$SECRET"}
        before-test = "make data"
        pyodide.test-command = "C=3 pytest {project}/tests -k 'not slow'"
        """);
    request.hostEnv = Map.of("SECRET", "hidden");
    request.env = List.of("A=mine");
    assertThat(request.printed())
        .contains(
            "as cp313-pyodide_wasm32",
            "my_lib-1-py3-none-any.whl",
            "group base (tool.cibuildwheel.test-groups)",
            "A, B, C (tool.cibuildwheel.test-environment, tool.cibuildwheel.pyodide.test-command)",
            "pytest tests -k 'not slow' (tool.cibuildwheel.pyodide.test-command)",
            "line 12: tool.cibuildwheel.before-test is not run")
        .doesNotContain("hidden");
    Plan plan = request.plan();
    assertThat(plan.setup().packages())
        .map(PlannedPackage::name)
        .containsExactlyInAnyOrder("my_lib", "b", "c", "d");
    assertThat(plan.setup().env()).isEqualTo(Map.of("A", "mine", "B", "1hidden", "C", "3"));
    ProjectCommand project = plan.resolved().project();
    assertThat(project.directory()).isEqualTo(request.directory.resolve("lib"));
    assertThat(project.pytestArguments()).containsExactly("tests", "-k", "not slow");
    assertThat(project.problem()).isNull();
  }

  @Test
  void theWheelChoosesTheRelease() throws IOException {
    request.dist = null;
    request.project = "native";
    request.write("native/dist/native-1.tar.gz", "");
    new TestWheel("native", "0.9", "cp312-cp312-manylinux2014_x86_64")
        .in(request.directory.resolve("native/dist"));
    assertThatThrownBy(request::release)
        .hasMessageContainingAll(
            "no wheel of the project",
            "holds native-0.9",
            "wheelhouse does not exist",
            "pyodide build");
    new TestWheel("native", "1", "cp312-cp312-pyodide_2024_0_wasm32")
        .in(request.directory.resolve("native/wheelhouse"));
    assertThat(request.release()).startsWith("0.27.");
  }

  @Test
  void anotherProjectsWheelIsNotTheProjects() throws IOException {
    pyproject("project.name = 'other'");
    request.assertRefused("no wheel of other", "holds my_lib-1");
    request.wheels = List.of("lib/dist");
    assertThat(request.planned()).contains("my_lib 1");
  }

  @Test
  void errorsNameTheChoicesAndTheFrontEndsSetting() throws IOException {
    pyproject(GROUPS);
    request.settingNames = SettingNames.COMMAND_LINE;
    request.groups = List.of("docs");
    request.assertRefused(
        "--group names the dependency group \"docs\"", "line 3: tests, base, own");
    request.groups = List.of();
    request.extras = List.of("docs");
    request.assertRefused("--extra names the extra \"docs\"", "Its extras: test, all");
    request.extras = List.of();
    pyproject("[tool.cibuildwheel]\n\ntest-extras = ['docs']");
    request.assertRefused("pyproject.toml, line 3: tool.cibuildwheel.test-extras names the extra");
    request.project = "lib/pyproject.toml";
    request.assertRefused("--project names the file");
  }
}
