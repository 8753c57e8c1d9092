package io.github.junitpyodide.internal.formats.project;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.formats.packaging.Target;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

class ProjectFileProperties {
  private static final Target GUEST = new Target("3.13.2", "4.0.9", "2025_0");
  private static final Map<String, String> TOML_VALUES =
      Map.of(
          "text", "\"a \\\" # ] [[x]]\"",
          "literal", "'c:\\'",
          "multiline", "\"\"\"\n[t]\nk = \\\"\"\"1\"\"\"\"",
          "multiliteral", "'''\n''x = 1\n'''",
          "array", "[ # ]\n [1, 2],\n {a.b = '}'},\n]",
          "date", "1979-05-27 07:32:00Z # '");

  private static Path directory;

  @BeforeContainer
  static void createDirectory() throws IOException {
    directory = Files.createTempDirectory("project-files");
  }

  @AfterContainer
  static void deleteDirectory() {
    new Cache.Scratch(directory).close();
  }

  private static Arbitrary<String> mixOf(String... pieces) {
    return Arbitraries.of(pieces).list().ofMaxSize(12).map(list -> String.join("", list));
  }

  @Provide
  Arbitrary<List<String>> tomlValues() {
    return Arbitraries.of(new TreeSet<>(TOML_VALUES.values())).list().ofMaxSize(8);
  }

  @Property(seed = "1", tries = 200)
  void everyKeyKnowsItsLine(@ForAll("tomlValues") List<String> values) throws IOException {
    StringBuilder text = new StringBuilder();
    List<Integer> expected = new ArrayList<>();
    for (String value : values) {
      text.append("[[t . 'u.v']]\nbefore = ").append(value).append("\n\n");
      expected.add((int) text.chars().filter(c -> c == '\n').count() + 1);
      text.append("\"\\u006b\".x = ").append(value).append('\n');
    }
    TomlValue root = TomlValue.read(Files.writeString(directory.resolve("a.toml"), text));
    assertThat(root.get("t").get("u.v").elements())
        .map(table -> table.get("k").get("x").position().line())
        .isEqualTo(expected);
  }

  @Provide
  Arbitrary<String> shellText() {
    return mixOf(
        "pytest",
        "python",
        " ",
        " ",
        "-m",
        "-W",
        "A=",
        "$A",
        "${",
        "}",
        "$(",
        ")",
        "\"",
        "'",
        "\\",
        "`",
        "&&",
        "\n",
        "#",
        "*",
        "[",
        "é",
        "{project}");
  }

  @Property(seed = "2")
  void quotedWordsComeBack(@ForAll("shellText") String first, @ForAll("shellText") String second) {
    String line = ShellWords.quote(first) + " " + ShellWords.quote(second);
    assertThat(ShellWords.split(line)).containsExactly(first, second);
    assertThat(ShellWords.parse(line))
        .map(word -> word.expand(Map.of("A", "a")).orElseThrow())
        .containsExactly(first, second);
  }

  @Property(seed = "3")
  void anyCommandIsReadOrRefusedWithItsLine(@ForAll("shellText") String text) {
    Cibuildwheel.OptionValue part =
        new Cibuildwheel.OptionValue("key", text, new Position(directory, 7));
    TestEnvironment env = new TestEnvironment(Map.of("A", "a 'b"));
    assertReadOrRefused(() -> PytestCommand.parse(part, env, directory), "line 7");
    assertReadOrRefused(() -> env.add(part), "line 7");
  }

  @Provide
  Arbitrary<String> requirementsText() {
    return mixOf(
        "a",
        "==1",
        " ",
        " ",
        "\n",
        "\\",
        "#",
        "-r",
        "-e",
        "--hash",
        "=",
        ";",
        "[",
        "]",
        "@",
        "./",
        "file:",
        "https://",
        "%",
        "\0",
        "'",
        "a-1-py3-none-any.whl");
  }

  @Property(seed = "4")
  void anyRequirementsFileIsReadOrRefusedByName(@ForAll("requirementsText") String text)
      throws IOException {
    Path file = Files.writeString(directory.resolve("r.txt"), text);
    assertReadOrRefused(
        () -> new PipRequirements(Map.of()).addFile(file, directory), directory.toString());
  }

  @Provide
  Arbitrary<String> tomlText() {
    return mixOf(
        "[tool.cibuildwheel]\n",
        "[[tool.cibuildwheel.overrides]]\n",
        "[dependency-groups]\n",
        "test-requires = ",
        "select = ",
        "test = ",
        "'*'\n",
        "[",
        "]",
        "{",
        "}",
        "1",
        ",",
        "\n",
        "\"",
        "\\u",
        "a.b = 1\n");
  }

  @Property(seed = "5", tries = 500)
  void anyPyprojectIsReadOrRefusedByName(@ForAll("tomlText") String text) throws IOException {
    Files.writeString(directory.resolve("pyproject.toml"), text);
    assertReadOrRefused(
        () -> {
          Pyproject file = Pyproject.in(directory);
          file.cibuildwheel(GUEST).testRequires();
          file.groups().resolve("test", "groups");
        },
        "pyproject.toml");
  }

  private static void assertReadOrRefused(Runnable read, String place) {
    try {
      read.run();
    } catch (PyodideSetupException e) {
      assertThat(e).hasMessageContaining(place);
    }
  }

  @Provide
  Arbitrary<String> globs() {
    return mixOf("a", "b", "*", "?", "[ab]", "[!a]", "[a-c]");
  }

  @Provide
  Arbitrary<String> identifiers() {
    return Arbitraries.strings().withChars("abcd").ofMaxLength(6);
  }

  @Property(seed = "6")
  void selectorsMatchAsJavasGlobs(
      @ForAll("globs") String one,
      @ForAll("globs") String other,
      @ForAll("identifiers") String name) {
    String pattern = "x{" + one + "," + other + "}";
    assertThat(BuildSelector.matches(pattern, "x" + name))
        .isEqualTo(
            FileSystems.getDefault()
                .getPathMatcher("glob:" + pattern)
                .matches(Path.of("x" + name)));
  }

  @Provide
  Arbitrary<String> encodings() {
    return Arbitraries.of(
        "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252", "KOI8-R");
  }

  @Provide
  Arbitrary<String> lineEnds() {
    return Arbitraries.of("\n", "\r\n", "\r");
  }

  @Property(seed = "7")
  void howAFileIsSavedMakesNoDifference(
      @ForAll("encodings") String encoding, @ForAll("lineEnds") String end, @ForAll boolean mark)
      throws IOException {
    String text = encoding.equals("KOI8-R") ? "# coding: koi8-r\na # тест\n" : "a\nb # café\n";
    String start = mark && encoding.startsWith("UTF") ? "\uFEFF" : "";
    Path file =
        Files.write(
            directory.resolve("saved.txt"),
            (start + text.replace("\n", end)).getBytes(Charset.forName(encoding)));
    assertThat(ProjectText.read(file)).isEqualTo(text);
  }
}
