package io.github.junitpyodide.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.support.FileNames;
import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the {@code test} command reads and writes on the host. */
class TestCommandFilesTest {
  @TempDir Path parent;
  private Path project;

  @BeforeEach
  void makeTheProject() throws IOException {
    project = Files.createDirectory(parent.resolve("project"));
  }

  private void write(String path, String text) throws IOException {
    Path file = FileNames.resolve(project, path).normalize();
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  /** Runs a command, checks its exit status, and returns what it printed. */
  private String run(int status, String... arguments) {
    return Commands.run(new Main(project, System.getenv(), new Properties()), status, arguments);
  }

  @Test
  @NeedsPyodide
  void argumentsAndFileShowWhatTheyNameOutsideTheProject() throws IOException {
    write("../other/conftest.py", "def pytest_addoption(parser): parser.addoption('--samples')");
    write("../other/tests/helper.py", "");
    write("../other/private.txt", "");
    write("../samples/one.txt", "");
    write("../extra.txt", "extra");
    write(
        "../other/tests/test_other.py",
        """
        import helper, os
        def test(pytestconfig):
            assert os.listdir(pytestconfig.getoption("samples")) == ["one.txt"]
            assert open("extra.txt").read() == "extra"
            assert sorted(os.listdir("../other")) == ["conftest.py", "tests"]
        """);
    Path xml = parent.resolve("reports/out.xml");
    assertThat(
            run(
                0,
                "test",
                "--file=../extra.txt",
                "--",
                "../other/tests/test_other.py",
                "--samples=" + parent.resolve("samples"),
                "--junitxml",
                xml.toString()))
        .contains(" 1 passed in ");
    assertThat(xml).content(UTF_8).contains("failures=\"0\"", "tests=\"1\"");
  }

  @Test
  @NeedsPyodide
  void reportsAndCoverageHoldTheTestsOfAllInterpreters() throws IOException {
    TestWheel.pure("calc", "1")
        .file(
            "calc/__init__.py",
            "def a():\n  return 1\ndef b():\n  return 2\ndef c():\n  return 3\n")
        .in(project.resolve("dist"));
    write("test_a.py", "import calc\ndef test_a(): assert calc.a() == 1");
    write("test_b.py", "import calc\ndef test_b(): assert calc.b() == 2");
    write(".coveragerc", "[xml]\noutput = out/lines.xml");
    write("../summary.md", "earlier\n");
    String output =
        run(
            1,
            "test",
            "--wheel=dist",
            "--requirement=pytest-cov==7.1.0",
            "--requirement=pytest-reportlog==1.0.0",
            "-Ddependencies=index",
            "-Dsuite.interpreters=2",
            "--",
            "--junitxml=out.xml",
            "--report-log=out.jsonl",
            "--cov=calc",
            "--cov-report=xml",
            "--cov-report=markdown-append:../summary.md",
            "--cov-fail-under=90");
    assertThat(output)
        .contains("90% not reached. Total coverage: 83.33%", " 2 passed, 1 error in ")
        .doesNotContain("66.67%");
    assertThat(project.resolve("out.xml")).content(UTF_8).contains("\"test_a\"", "\"test_b\"");
    assertThat(project.resolve("out.jsonl")).content(UTF_8).contains("::test_a", "::test_b");
    assertThat(project.resolve("out/lines.xml")).content(UTF_8).contains("lines-covered=\"5\"");
    assertThat(project.resolve(".coverage")).isNotEmptyFile();
    assertThat(parent.resolve("summary.md"))
        .content(UTF_8)
        .startsWith("earlier\n")
        .containsOnlyOnce("TOTAL");
  }

  @Test
  @NeedsPyodide
  void aReportIsRedWhereOnlyTheLibraryFailsATest() throws IOException {
    write("test_a.py", "def test_a(): pass");
    write("known.txt", "xfail test_a.py # it used to fail");
    run(1, "test", "--known-failures=known.txt", "--", "--junitxml=out.xml");
    assertThat(project.resolve("out.xml"))
        .content(UTF_8)
        .contains("failures=\"1\"", "tests=\"1\"", "expects it to fail");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Links need a privilege")
  @NeedsPyodide
  void configurationCannotWriteOutsideTheProjectAndAFailedWriteIsAnError() throws IOException {
    write("test_a.py", "def test_a(): pass");
    write("../kept.txt", "kept");
    Files.createSymbolicLink(project.resolve("link.txt"), parent.resolve("kept.txt"));
    write("pytest.ini", "[pytest]\nlog_file = link.txt\naddopts = --junitxml=../out.xml");
    Path directory = Files.createDirectory(parent.resolve("debug.log"));
    assertThat(run(2, "test", "--", "--debug=" + directory))
        .contains("debug.log cannot be written", " 1 passed");
    assertThat(parent.resolve("kept.txt")).hasContent("kept");
    assertThat(parent.resolve("out.xml")).doesNotExist();
  }

  @Test
  void anArgumentThatTheLocaleHasDamagedIsRefused() {
    assertThat(run(2, "test", "--", "-k", "not caf" + Character.toString(0xfffd)))
        .contains("cannot be read in this locale", "LC_ALL=C.UTF-8");
  }

  @Test
  @NeedsPyodide
  void namesAreKeptWithoutAUtf8Locale() throws Exception {
    write("tests/data/café.txt", "");
    write("../more/thé.txt", "");
    write(
        "tests/test_über.py",
        """
        import os
        def test(): assert os.listdir("tests/data") + os.listdir("more") == ["café.txt", "thé.txt"]
        """);
    ProcessBuilder command = Jvm.command(Main.class);
    command.command().addAll(List.of("test", "--file=../more"));
    command.environment().put("LC_ALL", "C");
    Process process = command.directory(project.toFile()).redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains(" 1 passed in ");
    assertThat(process.waitFor()).isZero();
  }
}
