package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A snapshot in which pytest is imported changes the time of a run, and nothing else. */
@NeedsPyodide
class PytestSnapshotTest {
  /** A stand-in for iniconfig, with as much as pytest needs if there is no configuration file. */
  private static final String INICONFIG =
      "import os\nIniConfig = ParseError = SectionWrapper = Exception\nMARK = os.environ.get('MARK', 'own')";

  @TempDir Path directory;

  @BeforeEach
  void copyTheTests() throws IOException {
    Path tests = Path.of(System.getProperty("test.root"), "fixtures/suites/snapshot/test_state.py");
    Files.copy(tests, directory.resolve("test_state.py"));
  }

  private String run(int status, String arguments) {
    return Commands.run(
        new Main(directory, System.getenv(), new Properties()), status, arguments.split(" "));
  }

  private String test(String options, String test) {
    return run(0, "test -Ddependencies=index " + options + " -- -rP test_state.py::" + test);
  }

  /**
   * Runs a test twice and returns the second output. The first run makes the snapshot if need be.
   */
  private String secondRun(String options, String test) {
    test(options, test);
    return test(options, test);
  }

  @OnEachEngine
  void holdsPytestAndNothingOfTheUsers(Engine engine) throws IOException {
    TestWheel.pure("calc", "1").in(directory.resolve("dist"));
    String options = "--wheel=dist --engine=";
    // GraalWasm has the snapshot in its first run already. Node runs before it, to fill the cache.
    test(options + (engine == Engine.GRAALWASM ? Engine.NODE : engine), "test_untouched");
    assertThat(test(options + engine, "test_untouched")).contains("preloaded: True");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.26", "0.27", "0.29"})
  void worksOnOlderSeries(String series) throws IOException {
    TestWheel.pure("calc", "1").in(directory.resolve("dist"));
    assertThat(secondRun("--wheel=dist --engine=NODE --pyodide=" + series, "test_untouched"))
        .contains("preloaded: True");
  }

  @Test
  void isLeftOutWithTheOtherSnapshots() {
    assertThat(secondRun("--engine=NODE -Dsnapshot=false", "test_iniconfig"))
        .contains("preloaded: False");
  }

  @Test
  void anotherPytestHasItsOwn() {
    test("--engine=NODE", "test_iniconfig");
    assertThat(secondRun("--engine=NODE --requirement=pytest==8.3.5", "test_iniconfig"))
        .contains("pytest-8.3.5", "preloaded: True");
  }

  private void writeOwnIniconfig() throws IOException {
    TestWheel.pure("iniconfig", "9")
        .file("iniconfig/__init__.py", INICONFIG)
        .in(directory.resolve("dist"));
  }

  @Test
  void aDependencyOfPytestThatIsUnderTestIsNotImportedEarly() throws IOException {
    writeOwnIniconfig();
    assertThat(secondRun("--engine=NODE --wheel=dist", "test_iniconfig"))
        .contains("mark: own", "preloaded: False");
  }

  @Test
  void aVariableThatAnImportReadsIsHonoured() throws IOException {
    writeOwnIniconfig();
    run(0, "lock add attrs==26.1.0");
    run(0, "lock add-wheels dist --base-path=. --output=pyodide-lock.json");
    String options = "--engine=NODE --lockfile=pyodide-lock.json --package=iniconfig";
    assertThat(secondRun(options, "test_iniconfig")).contains("mark: own", "preloaded: True");
    assertThat(test(options + " --env=MARK=set", "test_iniconfig"))
        .contains("mark: set", "preloaded: False");
  }

  @Test
  void aModuleEarlierOnThePathIsFoundAsWithoutIt() throws IOException {
    String options = "--engine=NODE --env=PYTHONPATH=" + directory;
    assertThat(secondRun(options, "test_iniconfig")).contains("mark: None", "preloaded: True");
    Files.writeString(directory.resolve("iniconfig.py"), INICONFIG);
    assertThat(run(2, "test -Ddependencies=index " + options))
        .contains("iniconfig.py, which hides the installed package");
  }
}
