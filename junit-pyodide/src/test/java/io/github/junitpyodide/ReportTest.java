package io.github.junitpyodide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.testing.Fields;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs fixtures through JUnit's launcher, as build tools do, since that finds the listener. */
@NeedsPyodide
class ReportTest {
  @TempDir Path directory;
  private String shard = "";

  private void launch(Class<?>... fixtures) {
    launch(List.of(fixtures), directory, shard);
  }

  private static void launch(
      List<Class<?>> fixtures, Path directory, String shard, TestExecutionListener... listeners) {
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(fixtures.stream().map(DiscoverySelectors::selectClass).toList())
                .filters(EngineFilter.includeEngines("junit-jupiter"))
                .configurationParameter("junit.pyodide.engine", "NODE")
                .configurationParameter("junit.pyodide.report.dir", directory.toString())
                .configurationParameter("junit.pyodide.shard", shard)
                .build(),
            listeners);
  }

  private Fields json() throws IOException {
    return Fields.of(Json.read(Files.readAllBytes(directory.resolve("report.json"))));
  }

  /** Each row as its names below the class, and its outcomes with the numbers of their cells. */
  private List<String> rows() throws IOException {
    List<String> rows = new ArrayList<>();
    for (Fields test : json().objects("tests")) {
      List<String> names = test.texts("names");
      rows.add(
          String.join("/", names.subList(1, names.size()))
              + test.objects("results").stream()
                  .map(result -> " " + result.number("cell") + ":" + result.text("outcome"))
                  .collect(Collectors.joining()));
    }
    return rows;
  }

  @PyodideMatrix(versions = {"0.27.7", "0.29.5"})
  @RunInPyodide
  static class Cells {
    @ParameterizedTest(name = "{0}")
    @ValueSource(ints = {12, 13})
    @Python("import sys; print('<b>shown'); assert sys.version_info.minor >= minor")
    void each(int minor) {}

    @DisabledOnPyodide(versions = "0.27")
    @PythonTest("1 / 0")
    void raises() {}

    @ParameterizedTest
    @MethodSource("missing")
    void badSource(int number) {}

    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      Stream<String> names =
          py.runtime().version().equals("0.27.7")
              ? Stream.of("twice", "twice")
              : Stream.of("only new", "twice", "twice");
      return Stream.of(dynamicContainer("file", names.map(name -> dynamicTest(name, () -> {}))));
    }

    @AfterAll
    @Python("import sys; assert sys.version_info.minor == 12")
    static void tearDown() {}

    @Nested
    @Disabled("not today")
    class Inner {
      @Test
      void nested() {}
    }
  }

  static class PlainJava {
    @Test
    void test() {}
  }

  @Test
  void aTestHasOneRowAndNothingRedIsMissing() throws IOException {
    launch(Cells.class, PlainJava.class);
    assertThat(json().texts("cells"))
        .containsExactly("Pyodide 0.27.7 on NODE", "Pyodide 0.29.5 on NODE");
    assertThat(rows())
        .containsExactlyInAnyOrder(
            "each(int)/12 0:passed 1:passed",
            "each(int)/13 0:failed 1:passed",
            "raises() 0:skipped 1:error",
            "badSource(int) 0:error 1:error",
            "suite(Pyodide)/file/only new 1:passed",
            "suite(Pyodide)/file/twice 0:passed 1:passed",
            "suite(Pyodide)/file/twice 0:passed 1:passed",
            "Inner/nested() 0:skipped 1:skipped",
            " 1:failed");
    assertThat(directory.resolve("summary.md"))
        .content()
        .contains("assert 12 >= 13", "<b>shown", "ZeroDivisionError", "(ReportTest.java:")
        .doesNotContain("org.junit.jupiter.engine");
  }

  @RunInPyodide(
      wheels = Kit.WHEELS + "tiny_pure-*",
      patches = "../fixtures/recipes/tiny-pure/patches")
  static class OneGuard {
    @RegressionFor("0002-Add-a-farewell.patch")
    @PythonTest("import tiny_pure.parting")
    void guards() {}
  }

  @Test
  void aPatchThatNoTestGuardsIsListed() throws IOException {
    launch(OneGuard.class);
    assertThat(rows()).containsExactly("guards() 0:passed");
    assertThat(json().objects("packages"))
        .map(each -> each.text("file") + " " + each.text("source"))
        .containsExactly("tiny_pure-1.0.0-py3-none-any.whl wheel");
    assertThat(json().texts("cells")).singleElement().asString().endsWith(" on NODE");
    assertThat(directory.resolve("summary.md"))
        .content()
        .endsWith(
            "no test guards\n\n- `../fixtures/recipes/tiny-pure/patches/0001-Strip-names.patch`\n");
  }

  @PyodideMatrix(versions = "0.1")
  static class UnknownRelease {
    @PythonTest("pass")
    void test() {}
  }

  @RunInPyodide
  static class NeverRuns {
    @Python("pass")
    void forgotten() {}

    @Test
    void test() {}
  }

  @Test
  void aClassThatCannotStartIsRedInTheReport() throws IOException {
    launch(UnknownRelease.class, NeverRuns.class);
    assertThat(rows()).containsExactly("test() 0:error", " 1:error");
  }

  @RunInPyodide
  static class Sharded {
    @Test
    void test() {}
  }

  private static List<String> shardsWithTheEmptyOneFirst() {
    return new Shard(1, 2).holds(Sharded.class.getName())
        ? List.of("2/2", "1/2")
        : List.of("1/2", "2/2");
  }

  @Test
  void aShardReportsItsOwnTestsAlone() throws IOException {
    for (String each : shardsWithTheEmptyOneFirst()) {
      shard = each;
      launch(Sharded.class);
      assertThat(directory.resolve("report.json")).exists();
    }
    assertThat(rows()).containsExactly("test() 0:passed");
    assertThat(json().texts("cells")).hasSize(1);
  }

  @Test
  void twoRunsAtOnceDoNotSeeEachOthersNotes(@TempDir Path elsewhere) throws IOException {
    Phaser both = new Phaser(2);
    TestExecutionListener inStep =
        new TestExecutionListener() {
          @Override
          public void testPlanExecutionStarted(TestPlan plan) {
            both.arriveAndAwaitAdvance();
          }

          @Override
          public void testPlanExecutionFinished(TestPlan plan) {
            both.arriveAndAwaitAdvance();
          }
        };
    List<String> shards = shardsWithTheEmptyOneFirst();
    CompletableFuture<Void> empty =
        CompletableFuture.runAsync(
            () -> launch(List.of(Sharded.class), elsewhere, shards.get(0), inStep));
    launch(List.of(Sharded.class), directory, shards.get(1), inStep);
    empty.join();
    assertThat(rows()).containsExactly("test() 0:passed");
  }

  @Test
  void aRunWithNoPyodideWritesNothing() {
    launch(PlainJava.class);
    assertThat(directory).isEmptyDirectory();
  }
}
