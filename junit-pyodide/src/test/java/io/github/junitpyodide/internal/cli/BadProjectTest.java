package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code test --project} says about a project that it cannot use. */
class BadProjectTest {
  @TempDir Path project;
  private Path wheel;

  @BeforeEach
  void buildTheWheel() throws IOException {
    wheel =
        TestWheel.pure("calc", "1")
            .header("Provides-Extra: cli")
            .header("Provides-Extra: fast")
            .in(project.resolve("dist"));
  }

  /**
   * Returns what the command prints. It must end with status 2, and use no word of the Java API.
   */
  private String refusal(String pyproject, String... options) throws IOException {
    Files.writeString(project.resolve("pyproject.toml"), pyproject);
    Properties properties = new Properties();
    properties.setProperty("junit.pyodide.cdn.url", "http://127.0.0.1:9");
    String printed =
        Commands.run(
            new Main(project, System.getenv(), properties),
            2,
            Stream.concat(Stream.of("test", "--project", "."), Stream.of(options))
                .toArray(String[]::new));
    assertThat(printed).doesNotContain("RunInPyodide", "Exception", "with files");
    return printed;
  }

  @Test
  void aBrokenFileGetsItsLine() throws IOException {
    assertThat(refusal("[project]\nname = \"calc\nversion = \"1\"\n"))
        .contains("pyproject.toml, line 2: this is not valid TOML");
    assertThat(refusal("[dependency-groups]\ntest = [\n'pytest',\n'six >< 3']\n"))
        .contains("pyproject.toml, line 4: \"six >< 3\" is not a valid requirement");
  }

  @Test
  void anUnknownGroupGetsTheChoices() throws IOException {
    String groups = "[dependency-groups]\ndocs = []\nlint = []\n";
    String choices = "pyproject.toml has no such group. Its groups, from line 1: docs, lint.";
    assertThat(refusal(groups, "--group", "doc"))
        .contains("--group names the dependency group \"doc\"", choices);
    assertThat(refusal(groups + "[tool.cibuildwheel]\ntest-groups = ['doc']\n"))
        .contains("pyproject.toml, line 5: tool.cibuildwheel.test-groups names", choices);
  }

  @Test
  void anUnknownExtraGetsTheChoices() throws IOException {
    String choices = "calc-1-py3-none-any.whl has no such extra. Its extras: cli, fast.";
    assertThat(refusal("", "--extra", "slow"))
        .contains("--extra names the extra \"slow\"", choices);
    assertThat(refusal("[tool.cibuildwheel]\ntest-extras = ['slow']\n"))
        .contains("pyproject.toml, line 2: tool.cibuildwheel.test-extras names", choices);
  }

  @Test
  void aCycleOfGroupsIsShown() throws IOException {
    String groups =
        """
        [dependency-groups]
        test = [{include-group = "a"}]
        a = [{include-group = "test"}]
        """;
    assertThat(refusal(groups)).contains("pyproject.toml, line 3", "test -> a -> test");
  }

  @Test
  void withoutAWheelItSaysWhereItLooked() throws IOException {
    Files.delete(wheel);
    assertThat(refusal(""))
        .contains("dist is empty", "wheelhouse does not exist", "name it with --wheel");
    Files.writeString(project.resolve("dist/calc-1.tar.gz"), "");
    assertThat(refusal("")).contains("dist holds calc-1.tar.gz");
    assertThat(refusal("", "--wheel", "dist/calc-1.tar.gz")).contains("is source, not a wheel");
  }

  @Test
  void aMissingFileIsNamedByItsOption() throws IOException {
    for (String option : List.of("--wheel", "--lockfile", "--patch", "--recipe", "--file", "-r")) {
      assertThat(refusal("", option, "nothing")).contains(option + " names \"nothing\"");
    }
  }
}
