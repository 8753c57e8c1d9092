package io.github.junitpyodide.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Runs the real jar in a project that has no Java. */
class TestCommandIT {
  private static final String WHEELS = System.getProperty("test.wheels");

  @TempDir Path project;

  private record Run(int status, String output) {}

  private Run test(String... arguments) throws Exception {
    ProcessBuilder jvm = Jvm.cliJar();
    jvm.command().add("test");
    jvm.command().addAll(List.of(arguments));
    Process process = jvm.directory(project.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), output);
  }

  @BeforeEach
  void copyTheProject() throws IOException {
    Path fixture = Path.of(System.getProperty("test.root"), "fixtures", "project");
    try (Stream<Path> tree = Files.walk(fixture)) {
      for (Path file : tree.skip(1).toList()) {
        Files.copy(file, project.resolve(fixture.relativize(file).toString()));
      }
    }
  }

  private List<Element> elements(String name) throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(project.resolve("out/results.xml").toFile())
            .getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(at -> (Element) nodes.item(at)).toList();
  }

  @Test
  void hintsNameOptionsAndNoAnnotation() throws Exception {
    Files.writeString(project.resolve("test_module.py"), "import absent");
    Files.writeString(project.resolve("test_file.py"), "open('absent')");
    Files.writeString(project.resolve("test_variable.py"), "import os; os.environ['absent']");
    Files.writeString(project.resolve("test_standard.py"), "import tkinter");
    assertThat(
            test(
                    "--",
                    "test_module.py",
                    "test_file.py",
                    "test_variable.py",
                    "test_standard.py",
                    "--noconftest")
                .output())
        .contains("--requirement", "use --file", "in with --file", "with --env", "in --package;")
        .doesNotContain("@RunInPyodide");
  }

  @Test
  void aTestsOwnWordsAreLeftAsTheyAre() throws Exception {
    String words = "pytest: env of @RunInPyodide";
    Files.writeString(project.resolve("test_words.py"), "def test(): assert 0, '" + words + "'");
    assertThat(test("--", "test_words.py", "--noconftest").output())
        .contains("FAILED test_words.py::test - " + words);
  }

  @Test
  void reportsLikePytest() throws Exception {
    Run run = test("--wheel", WHEELS, "--junit-xml", "out/results.xml", "--", "tests");
    assertThat(run.output())
        .contains(
            "tests/unit/test_tiny.py .FEs.x.",
            "FAILED tests/unit/test_tiny.py::test_fails - ",
            "1 failed, 3 passed, 1 skipped, 1 xfailed, 1 error in ",
            "in test_crashes\n    tiny_ext.trap()\n")
        .doesNotContain("org.junit");
    assertThat(run.status()).isOne();
    assertThat(elements("testcase"))
        .extracting(test -> test.getAttribute("classname") + " " + test.getAttribute("name"))
        .contains("tests.unit.test_tiny.TestIds tests/unit/test_tiny.py::TestIds::test_id[a::<b>]")
        .hasSize(7);
    assertThat(elements("failure"))
        .singleElement()
        .satisfies(failure -> assertThat(failure.getTextContent()).contains("]]> \\x00 <&>"));
    assertThat(elements("error")).hasSize(1);
    assertThat(elements("skipped")).hasSize(2);
  }

  @Test
  void runsAMatrix() throws Exception {
    Run run =
        test(
            "--wheel",
            WHEELS,
            "--pyodide",
            "0.27",
            "--pyodide",
            "314",
            "--junit-xml",
            "out/results.xml",
            "--known-failures",
            "known-failures.txt",
            "-Dsuite.interpreters=2");
    assertThat(run.status()).as(run.output()).isZero();
    assertThat(elements("testsuite"))
        .extracting(
            suite ->
                suite.getAttribute("name").split(" ", -1)[1] + " " + suite.getAttribute("tests"))
        .containsExactly("0.27.8 7", "314.0.8 7");
  }

  @Test
  void runsOneTestByItsAbsolutePath() throws Exception {
    Run run =
        test(
            "--wheel",
            WHEELS,
            "--",
            project.toRealPath().resolve("tests/unit/test_tiny.py") + "::test_passes");
    assertThat(run.output()).contains(" 1 passed in ");
    assertThat(run.status()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--wheel nowhere.whl | nowhere.whl",
        "--pyodide 0.3 | 0.3",
        "--engine edge | must be one of",
        "-Dshards=1/2 | junit.pyodide.shards is unknown",
        "--junit-xml tests | cannot be written",
        "--file nowhere | --file names",
        "-- nowhere | not found: nowhere",
      })
  void badInputIsStatus2(String arguments, String message) throws Exception {
    Run run = test(arguments.split(" "));
    assertThat(run.output()).contains(message).doesNotContain("\tat ");
    assertThat(run.status()).isEqualTo(2);
  }
}
