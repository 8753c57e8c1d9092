package io.github.junitpyodide.internal.formats.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PyprojectTest {
  private static final Target PYTHON_313 = new Target("3.13.2", "4.0.9", "2025_0");

  @TempDir Path directory;

  private Pyproject read(String text) throws IOException {
    Files.writeString(directory.resolve("pyproject.toml"), text);
    return Pyproject.in(directory);
  }

  private PytestCommand command(String text, TestEnvironment env) throws IOException {
    Cibuildwheel options =
        read("tool.cibuildwheel.test-command = '''" + text + " '''").cibuildwheel(PYTHON_313);
    return PytestCommand.parse(options.testCommand().orElseThrow(), env, directory);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a = 1~b = [1,~2 3]                                             | line 3: this is not valid TOML
      a = 1~a = 2~~# comment~b = 3                                   | line 2: this is not valid TOML
      [dependency-groups]~test = [~'a',~'b c']                       | line 4: "b c" is not a valid requirement
      [dependency-groups]~test = 'a'                                 | line 2: dependency-groups.test must be an array
      [dependency-groups]~test = [{include = 'a'}]                   | line 2: dependency-groups.test[0] must be a requirement, or
      [dependency-groups]~test = [~{include-group = 'b'}]            | line 3: include-group names the dependency group "b"
      [dependency-groups]~test = []~Test = []                        | line 3: the dependency groups "test" and "Test"
      [dependency-groups]~test = [{include-group = 'b'}]~b = [{include-group = 'TEST'}] | line 3: include-group makes a cycle of dependency groups: test -> b -> test
      [tool.cibuildwheel]~test_requires = 'a'                        | line 2: cibuildwheel has no option "test_requires". Did you mean test-requires?
      [tool.cibuildwheel]~test-requires = {a = 1}                    | line 2: tool.cibuildwheel.test-requires must be a string or
      [[tool.cibuildwheel.overrides]]~select = '*'~[[tool.cibuildwheel.overrides]] | line 3: tool.cibuildwheel.overrides[1].select must be set
      [[tool.cibuildwheel.overrides]]~select = '*'~inherit.test-requires = 'add' | line 3: tool.cibuildwheel.overrides[0].inherit.test-requires must be one of
      [[tool.cibuildwheel.overrides]]~select = '{0..99}{0..99}'      | line 2: tool.cibuildwheel.overrides[0].select is too large
      """)
  void namesTheLineOfAMistake(String text, String message) {
    assertThatThrownBy(
            () -> {
              Pyproject file = read(text.replace('~', '\n'));
              file.cibuildwheel(PYTHON_313).testRequires();
              file.groups().resolve("test", "groups");
            })
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContaining("pyproject.toml, " + message);
  }

  @Test
  void refusesFilesPastTheLimits() {
    for (String text : List.of("#".repeat(5 << 20), "a = " + "[".repeat(100_000))) {
      assertThatThrownBy(() -> read(text))
          .isInstanceOf(PyodideSetupException.class)
          .hasMessageContaining("pyproject.toml");
    }
  }

  @Test
  void readsTomlOneDotOneAndEveryKindOfScalar() throws IOException {
    Pyproject file =
        read(
            """
            [tool.cibuildwheel]
            test-environment = {
              # Since TOML 1.1, an inline table may have several lines and a last comma.
              Z = 9223372036854775807,
              MIN = -9223372036854775808,

              AT = 1979-05-27t07:32:01z,
              DAY = 2026-01-02,
              ON = true,
              RATE = 1.5,
              HEX = "\\x41",
            }
            """);
    assertThat(file.cibuildwheel(PYTHON_313).testEnvironment())
        .flatMap(part -> ShellWords.split(part.text()))
        .containsExactly(
            "Z=9223372036854775807",
            "MIN=-9223372036854775808",
            "AT=1979-05-27T07:32:01Z",
            "DAY=2026-01-02",
            "ON=True",
            "RATE=1.5",
            "HEX=A");
  }

  @Test
  void aGroupThatIsIncludedManyTimesIsReadOnce() throws IOException {
    StringBuilder text = new StringBuilder("[dependency-groups]\nunused = [1]\ng0 = ['a']\n");
    for (int i = 1; i <= 200; i++) {
      text.append(
          "g%d = [{include-group = 'g%2$d'}, {include-group = 'g%2$d'}]\n".formatted(i, i - 1));
    }
    DependencyGroups groups = read(text.toString()).groups();
    assertThat(groups.resolve("g90", "groups")).hasSize(1);
    assertThatThrownBy(() -> groups.resolve("g200", "groups")).hasMessageContaining("limit of 100");
  }

  @Test
  void overridesFollowThePyodideTableInOrder() throws IOException {
    Pyproject file =
        read(
            """
        [tool.cibuildwheel]
        test-requires = "global"
        test-groups = ["kept"]
        test-extras = "dropped"
        linux.test-groups = ["linux"]
        pyodide.test-requires = ["a >= 1", "#{project}"]
        [[tool.cibuildwheel.overrides]]
        select = "*-win* cp3{12,13}-pyodide_*"
        inherit = {test-requires = "append", test-groups = "prepend"}
        test-requires = "b"
        test-groups = "first"
        test-extras = []
        [[tool.cibuildwheel.overrides]]
        select = ["cp31[!3]-*"]
        test-requires = "other"
        """);
    Cibuildwheel options = file.cibuildwheel(PYTHON_313);
    assertThat(options.testRequires())
        .flatMap(part -> ShellWords.split(part.text()))
        .containsExactly("a >= 1", "{project}", "b");
    assertThat(options.testGroups())
        .flatMap(Cibuildwheel.OptionValue::names)
        .containsExactly("first", "kept");
    assertThat(options.testExtras()).isEmpty();
    assertThat(file.cibuildwheel(new Target("3.14.2", "5.0.3", "2026_0")).testRequires())
        .map(Cibuildwheel.OptionValue::text)
        .containsExactly("other");
  }

  @Test
  void evaluatesVariablesAndRunsNothing() throws IOException {
    TestEnvironment env = new TestEnvironment(Map.of("HOST", "h"));
    read("""
        tool.cibuildwheel.test-environment = '''A="x y" B=$A/${HOST} C='$A' D=${NO:-d}$NO
          E="$(echo "a b")" F= G=\\$A'''
        """)
        .cibuildwheel(PYTHON_313)
        .testEnvironment()
        .forEach(env::add);
    assertThat(env.variables())
        .isEqualTo(Map.of("A", "x y", "B", "x y/h", "C", "$A", "D", "d", "F", "", "G", "$A"));
    assertThat(env.warnings()).singleElement().asString().contains("computes E");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      pytest                                                | ``
      python -m pytest {project}/tests -k "not slow"        | tests -k 'not slow'
      python3.13 -X dev -W error -Im pytest {package}       | -Werror .
      cd {project} && pip list; py.test --rootdir={project} | --rootdir=.
      export M="-m fast" && env N=1 pytest $M "$M" $UNSET   | -m fast '-m fast'
      coverage run --branch -m pytest tests # all           | tests
      uv run pytest {project}/tests/test_*.py 'tests/*' a[1] | tests/test_a.py tests/test_b.py 'tests/*' 'a[1]'
      """)
  void findsPytestsArguments(String text, String arguments) throws IOException {
    Files.createDirectory(directory.resolve("tests"));
    for (String name : List.of("test_b.py", "test_a.py", "conftest.py")) {
      Files.createFile(directory.resolve("tests").resolve(name));
    }
    PytestCommand command = command(text, new TestEnvironment(Map.of()));
    assertThat(command.obstacle()).isNull();
    assertThat(command.quotedArguments()).isEqualTo(arguments);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      bash {project}/tools/test.sh      ~ is not a call of pytest
      python -m unittest pytest         ~ is not a call of pytest
      python -c pytest                  ~ is not a call of pytest
      python check.py && pytest tests   ~ also runs "python check.py"
      cd {project}/tests && pytest      ~ also runs "cd ./tests"
      pytest a && pytest b              ~ calls pytest more than once
      pytest || true                    ~ needs a shell for "||"
      pytest $(cat list)                ~ needs a shell for $(cat list)
      """)
  void saysWhyACommandCannotBeRun(String text, String obstacle) throws IOException {
    assertThat(command(text, new TestEnvironment(Map.of())).obstacle()).isEqualTo(obstacle);
  }
}
