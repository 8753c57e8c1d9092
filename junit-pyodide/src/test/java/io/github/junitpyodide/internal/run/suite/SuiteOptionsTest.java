package io.github.junitpyodide.internal.run.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Known failures, shards, further interpreters and plugins. */
@NeedsPyodide
class SuiteOptionsTest {
  private static final String SUITES = SuitesTest.SUITES;

  @RunInPyodide(files = SUITES + "outcomes")
  static class Known {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(
          py,
          "outcomes",
          "--maxfail=1",
          "-k",
          "test_fails or test_passes or test_ids or test_raises",
          "--known-failures",
          SUITES + "known-failures.txt");
    }
  }

  @Test
  void knownFailuresAreSkippedOrExpected() {
    Outcomes outcomes = Kit.run(Known.class, Engine.NODE);
    assertThat(outcomes.failure("test_fails", TestAbortedException.class))
        .hasMessage("Expected failure: lists differ")
        .hasCauseInstanceOf(AssertionFailedError.class);
    assertThat(outcomes.failure("test_ids[e/f]", TestAbortedException.class))
        .hasMessage("Expected failure: a slash");
    assertThat(outcomes.failure("test_raises", TestAbortedException.class))
        .hasMessage("read from beside the class");
    assertThat(outcomes.failure("test_async.py", TestAbortedException.class))
        .hasMessage("no event loop");
    assertThat(outcomes.failure("test_cannot_import.py", TestAbortedException.class))
        .hasMessageContaining("Expected");
    assertThat(outcomes.failure("test_passes", AssertionFailedError.class))
        .hasMessageContaining("known-failures.txt:6 expects it to fail");
    outcomes.assertPassed("test_ids[a::b]", "test_ids[<&>]", "suite");
  }

  @RunInPyodide(files = SUITES + "plain")
  static class WithSuite {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return Stream.concat(
          PythonSuite.pytest(py, "plain"), Stream.of(dynamicTest("java", () -> py.run("pass"))));
    }

    @PythonTest("assert True")
    void body() {}
  }

  @RunInPyodide
  static class WithoutSuite {
    @PythonTest("assert True")
    void other() {}
  }

  private static List<String> ranIn(String shard) {
    return Kit.runAll(List.of(WithSuite.class, WithoutSuite.class), Engine.NODE, "shard=" + shard)
        .statuses()
        .entrySet()
        .stream()
        .filter(test -> Set.of("passed", "failed").contains(test.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  @Test
  void eachTestIsInExactlyOneShard() {
    List<List<String>> shards = List.of(ranIn("1/3"), ranIn("2/3"), ranIn("3/3"));
    assertThat(shards).allMatch(shard -> !shard.isEmpty());
    assertThat(shards.stream().flatMap(List::stream))
        .hasSize(17)
        .containsExactlyInAnyOrderElementsOf(ranIn("1/1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shard=0/2",
        "shard=3/2",
        "shard=2",
        "suite.interpreters=0",
        "suite.interpreters=many"
      })
  void aBadValueIsRefused(String parameter) {
    assertThat(Kit.run(WithSuite.class, Engine.NODE, parameter).failures())
        .singleElement()
        .satisfies(
            failure -> assertThat(failure).hasMessageContaining(parameter.replace("=", " is \"")));
  }

  @Test
  void severalInterpretersGiveTheSameOutcomes() {
    assertThat(Kit.run(SuitesTest.Pytest.class, Engine.NODE, "suite.interpreters=2").statuses())
        .containsExactlyEntriesOf(Kit.run(SuitesTest.Pytest.class, Engine.NODE).statuses());
  }

  @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*.whl")
  static class Meeting {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      py.files().copyIn(Path.of(SUITES, "side_by_side"), "tests");
      return PythonSuite.pytest(py, "tests");
    }
  }

  @Test
  void aFurtherInterpreterTakesOverWhileOneIsHeldUp() {
    Outcomes outcomes = Kit.run(Meeting.class, Engine.NODE, "suite.interpreters=2");
    outcomes.assertPassed(
        "TestFirst/test_is_alone", "TestSecond/test_is_alone", "test_after_the_crash", "suite");
    outcomes.failure("test_crashes", PyodideCrashException.class);
  }

  @RunInPyodide(
      files = SUITES + "plugins",
      requirements = {"hypothesis==6.177.1", "pytest-asyncio==1.5.0", "pytest==9.2.0"})
  static class Plugins {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "plugins");
    }
  }

  @Test
  void hypothesisAndPytestAsyncioWork() {
    Outcomes outcomes = Kit.run(Plugins.class, Engine.NODE);
    outcomes.assertPassed("test_holds", "test_with_the_plugin", "suite");
    assertThat(outcomes.failure("test_shrinks", AssertionFailedError.class))
        .hasMessageContaining("number=100");
    assertThat(outcomes.failure("test_fails_with_the_plugin", AssertionFailedError.class))
        .hasMessageContaining("5 == 6");
  }

  private static final String UNVENDORED = "target/unvendored/";

  @RunInPyodide(lockfile = UNVENDORED + "pyodide-lock.json", packages = "tiny-pure-tests")
  static class Unvendored {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "--pyargs", "tiny_pure.tests");
    }
  }

  @Test
  void runsTheTestsEntryOfALockfile() throws IOException {
    Path directory = Files.createDirectories(Path.of(UNVENDORED));
    String wheel = "tiny_pure-1.0.0-py3-none-any.whl";
    Files.copy(
        Path.of(Kit.WHEELS, wheel), directory.resolve(wheel), StandardCopyOption.REPLACE_EXISTING);
    Files.copy(
        Path.of(SUITES, "unvendored-lock.json"),
        directory.resolve("pyodide-lock.json"),
        StandardCopyOption.REPLACE_EXISTING);
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(
            Files.newOutputStream(directory.resolve("tiny-pure-tests.tar")))) {
      Path tests = Path.of(SUITES, "endings/test_two.py");
      tar.putArchiveEntry(new TarArchiveEntry("tiny_pure/tests/__init__.py"));
      tar.closeArchiveEntry();
      tar.putArchiveEntry(new TarArchiveEntry(tests, "tiny_pure/tests/test_two.py"));
      Files.copy(tests, tar);
      tar.closeArchiveEntry();
    }
    Kit.run(Unvendored.class, Engine.NODE)
        .assertPassed("tiny_pure/tests/test_two.py/test_second", "suite");
  }

  @RunInPyodide(requirements = "toolz==1.2.0")
  static class Toolz {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py, "--pyargs", "toolz");
    }
  }

  /** The counts are those of plain pytest. */
  @ParameterizedTest
  @CsvSource({"0.27, 191, 1", "0.29, 191, 1", "314, 192, 0"})
  void runsTheSuiteOfToolz(String version, int passed, int skipped) {
    Outcomes outcomes = Kit.run(Toolz.class, Engine.NODE, "version=" + version);
    assertThat(
            outcomes.failure(
                "toolz/sandbox/tests/test_parallel.py/test_fold", PythonException.class))
        .hasMessageContaining("_multiprocessing");
    assertThat(outcomes.statuses())
        .hasSize(193)
        .containsKey("suite/toolz/sandbox/tests/test_parallel.py/test_fold");
    assertThat(Collections.frequency(outcomes.statuses().values(), "passed")).isEqualTo(passed);
    assertThat(Collections.frequency(outcomes.statuses().values(), "aborted")).isEqualTo(skipped);
  }
}
