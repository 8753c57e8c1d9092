package io.github.junitpyodide.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the {@code test} command prints, and how it takes pytest's options for the terminal. */
@NeedsPyodide
class TerminalTest {
  private static final Path SUITE =
      Path.of(System.getProperty("test.root"), "fixtures/suites/terminal");

  @TempDir Path project;
  private final Map<String, String> env = new HashMap<>(System.getenv());

  @BeforeEach
  void copyTheSuite() throws IOException {
    for (String file : List.of("test_outcomes.py", "test_waits.py")) {
      Files.copy(SUITE.resolve(file), project.resolve(file));
    }
    env.keySet().removeAll(List.of("COLUMNS", "FORCE_COLOR", "NO_COLOR", "PY_COLORS"));
  }

  /** Runs the command and returns its output. The arguments are split at spaces. */
  private String run(int status, String arguments) {
    return Commands.run(
        new Main(project, env, new Properties()),
        status,
        ("test -Dreport.dir=report " + arguments).split(" "));
  }

  private Process start(String arguments) throws IOException {
    ProcessBuilder builder = Jvm.command(Main.class);
    List<String> command = new ArrayList<>(builder.command());
    command.addAll(List.of(("test --engine=NODE -Dreport.dir=report " + arguments).split(" ")));
    return builder.command(command).directory(project.toFile()).redirectErrorStream(true).start();
  }

  private static String readUntil(BufferedReader output, String end) throws IOException {
    StringBuilder seen = new StringBuilder();
    while (seen.indexOf(end) < 0) {
      int next = output.read();
      assertThat(next).as(seen.toString()).isNotNegative();
      seen.append((char) next);
    }
    return seen.toString();
  }

  @Test
  void readsAsPytestDoes() throws IOException {
    assertThat(run(1, "--engine=NODE --env TOKEN=hunter2 -- -k test_outcomes.py -ra -l"))
        .containsSubsequence(
            "collected 12 items / 5 deselected / 7 selected",
            "test_outcomes.py .FFEsxX" + " ".repeat(49) + "[100%]\n",
            " ERRORS ",
            "_ ERROR at setup of test_errs _",
            " FAILURES ",
            ">       assert [1, 2] == [1, 3]",
            "Captured stdout call",
            "printed by the test",
            ">       helper(21)",
            "E       ValueError: bad 42",
            "secret     = 42",
            "SKIPPED [1] test_outcomes.py:",
            "XFAIL test_outcomes.py::test_xfails",
            "XPASS test_outcomes.py::test_xpasses",
            "FAILED test_outcomes.py::test_raises - ValueError: bad 42",
            "2 failed, 1 passed, 1 skipped, 5 deselected, 1 xfailed, 1 xpassed, 1 error in ")
        .doesNotContain("\033", "PASSED");
    assertThat(project.resolve("report/summary.md"))
        .content()
        .contains("| Skipped | Xfailed | Xpassed |", "Emscripten 5.0.3` | 1 | 2 | 1 | 1 | 1 | 1 |")
        .contains("`test_outcomes.py::test_raises` | **failed**");
    assertThat(project.resolve("report/report.json"))
        .content()
        .contains("junit-pyodide test -Dsuite.test={test} -Dreport.dir=report --engine=")
        .contains("--env TOKEN=\\\"$TOKEN\\\" -- -k test_outcomes.py -ra -l")
        .doesNotContain("hunter2");
  }

  @Test
  void followsTheVariablesForColourAndWidth() {
    env.putAll(Map.of("FORCE_COLOR", "1", "COLUMNS", "120"));
    String arguments = "--junit-xml=out.xml -- test_outcomes.py::test_compares -v";
    assertThat(run(1, arguments))
        .contains("test_outcomes.py::test_compares \033[31mFAILED\033[0m", "\033[1m\033[31mE  ")
        .contains("-".repeat(49) + " Captured stdout call ");
    assertThat(project.resolve("out.xml")).content().contains("E  ").doesNotContain("x1b");
    env.put("NO_COLOR", "1");
    assertThat(run(1, arguments)).doesNotContain("\033");
  }

  @Test
  void remembersFailuresAndCrashes() {
    assertThat(run(1, "-- -q --tb=no test_outcomes.py test_waits.py::test_crashes"))
        .contains("\n.FFEsxX")
        .doesNotContain("FAILURES", "rootdir");
    assertThat(run(1, "-- --lf --tb=line"))
        .contains("rerun previous 4 failures", "test_outcomes.py FFE ")
        .contains("in test_crashes\n    café()\n", "in café\n    os.abort()\nPyodide crashed")
        .doesNotContain("def helper");
    assertThat(project.resolve("report/summary.md")).content().contains("**crashed**");
    assertThat(run(1, "-- --ff -x test_outcomes.py"))
        .contains("test_outcomes.py F", "stopping after 1 failures", " 1 failed, 6 not run in ");
  }

  @Test
  void listsTestsAndRunsOneByItsId() {
    assertThat(run(0, "-- --collect-only -q"))
        .contains("test_waits.py::test_crashes\n", "12 tests collected in ");
    assertThat(project.resolve("report")).doesNotExist();
    assertThat(run(0, "-Dsuite.test=test_outcomes.py::test_passes")).contains(" 1 passed in ");
    assertThat(run(2, "-Dsuite.test=test_outcomes.py::test_pass"))
        .contains("has no test test_outcomes.py::test_pass");
  }

  @Test
  void refusesAnOptionThatCannotWork() {
    assertThat(run(2, "-- --sw"))
        .containsOnlyOnce("--stepwise is not supported")
        .doesNotContain("skipped");
  }

  @Test
  void joinsTheClosingNotesOfSeveralInterpretersInPytestsOrder() throws IOException {
    Files.copy(SUITE.resolve("test_warns.py"), project.resolve("test_warns.py"));
    assertThat(run(1, "-Dsuite.interpreters=2 -- test_warns.py --durations=1 --junitxml=own.xml"))
        .containsSubsequence(
            "= FAILURES =",
            "= warnings summary =",
            "= slowest 1 durations =",
            "= short test summary info =",
            " 1 failed, 1 passed, 3 warnings in ")
        .containsOnlyOnce("warnings summary")
        .containsOnlyOnce("UserWarning: on import")
        .containsOnlyOnce("generated xml file")
        .contains("UserWarning: from the first", "UserWarning: from the second");
  }

  @Test
  void showsEqualFailuresOfAMatrixOnceAndKeepsEachCellsXml() {
    assertThat(
            run(
                1,
                "--engine=NODE --pyodide=0.29 --pyodide=314 -- test_outcomes.py::test_raises --junitxml=own.xml"))
        .containsOnlyOnce("def helper")
        .containsPattern("_ test_raises on Pyodide 0.29.\\d+ on NODE, Pyodide 314\\S+ on NODE _");
    assertThat(project.resolve("own.xml"))
        .content()
        .containsSubsequence(
            "classname=\"test_outcomes [Pyodide 0.29.",
            "<failure",
            "</testsuite><testsuite ",
            "classname=\"test_outcomes [Pyodide 314.",
            "<failure",
            "</testsuites>");
  }

  @Test
  void failuresInsideTwoVersionsOfPythonsLibraryAreEqualIfTheirMessagesAre() throws IOException {
    Files.copy(SUITE.resolve("test_in_library.py"), project.resolve("test_in_library.py"));
    assertThat(run(1, "--engine=NODE --pyodide=0.29 --pyodide=314 -- test_in_library.py"))
        .containsOnlyOnce("_ test_thread on ")
        .containsOnlyOnce("FAILED test_in_library.py::test_thread")
        .contains("no number 13", "no number 14");
  }

  @Test
  void theDebuggerPausesTheLimit() throws Exception {
    Process process =
        start("-Dtimeout=10s -- test_waits.py::test_debugged test_waits.py::test_fails --pdb");
    BufferedReader output = process.inputReader(UTF_8);
    try (PrintWriter input = new PrintWriter(process.getOutputStream(), true, UTF_8)) {
      readUntil(output, "(Pdb) ");
      input.println("import time; time.sleep(11); print(answer + 1)");
      assertThat(readUntil(output, "(Pdb) ")).contains("43");
      input.println("continue");
      assertThat(readUntil(output, "(Pdb) ")).contains("post_mortem");
      input.println("continue");
      readUntil(output, " 1 failed, 1 passed in ");
    }
    assertThat(process.waitFor()).isOne();
  }

  @Test
  void aSignalShowsWhereOneOfSeveralInterpretersWas() throws Exception {
    Process process =
        start(
            "-Dsuite.interpreters=2 -- -s test_waits.py::test_sleeps test_waits.py::test_fails test_waits.py::test_never_reached");
    BufferedReader output = process.inputReader(UTF_8);
    readUntil(output, "now waiting");
    process.toHandle().destroy();
    assertThat(readUntil(output, " 1 error in "))
        .contains("in test_sleeps\n    time.sleep(200)", "! KeyboardInterrupt !");
    assertThat(process.waitFor()).isEqualTo(128 + 15);
  }

  /** SIGTERM stands for Ctrl-C too, which a process in the background is told to ignore. */
  @Test
  void aSignalLosesNoResult() throws Exception {
    Process process =
        start("--junit-xml=out.xml -- test_waits.py -s -k test_fails\tor\tnever\tor\tsleeps");
    BufferedReader output = process.inputReader(UTF_8);
    readUntil(output, "now waiting");
    process.toHandle().destroy();
    assertThat(readUntil(output, " 1 failed, 2 deselected, 1 error in "))
        .contains("in test_sleeps\n", "KeyboardInterrupt", "E       ValueError: before the signal")
        .doesNotContain("@Timeout", "test_never_reached");
    assertThat(process.waitFor()).isEqualTo(128 + 15);
    assertThat(List.of("out.xml", "report/report.json"))
        .allSatisfy(
            file ->
                assertThat(project.resolve(file))
                    .content()
                    .contains("test_fails", "KeyboardInterrupt"));
  }
}
