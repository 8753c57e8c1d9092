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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code test} command on recipes and patches. */
@NeedsPyodide
class RecipeOptionsTest {
  private static final Path FIXTURES = Path.of(System.getProperty("test.root"), "fixtures");
  private static final Path REPOSITORY = FIXTURES.resolve("recipe-repository");
  private static final String PURE = "--wheel=" + System.getProperty("test.wheels") + "/tiny_pure*";
  private static final String EXT = "--wheel=" + System.getProperty("test.wheels") + "/tiny_ext*";

  @TempDir Path directory;

  /** Checks the exit status, and returns what was printed. */
  private String test(int status, Path workingDirectory, String... words) {
    Properties properties = new Properties();
    properties.setProperty("junit.pyodide.report.dir", directory.resolve("report").toString());
    properties.setProperty("junit.pyodide.engine", "NODE");
    return Commands.run(
            new Main(workingDirectory, System.getenv(), properties),
            status,
            Stream.concat(Stream.of("test"), Stream.of(words)).toArray(String[]::new))
        .replace("\r\n", "\n");
  }

  @Test
  void eachRecipeOfADirectoryHasItsOwnOutcomeAndEachPatchItsGuards() {
    String xml = "--junit-xml=" + directory.resolve("results.xml");
    assertThat(test(2, REPOSITORY, "--recipe", "packages", "--check-patches", PURE, EXT, xml))
        .containsSubsequence(
            "packages/broken/meta.yaml E\n",
            "packages/libtiny/meta.yaml s a static library",
            "packages/misspelt/meta.yaml F.\n",
            "packages/tiny-ext/meta.yaml .\n",
            "packages/tiny-pure/meta.yaml .\n",
            "packages/tiny-pure/test_greet.py ..\n",
            "packages/tiny-pure/test_parting.py .\n",
            "FAILED packages/misspelt/meta.yaml::import tiny_puer",
            "ERROR packages/broken/meta.yaml",
            "has no package/version",
            "reword-add.patch: not checked, since only a build can leave out its change to src/tiny_ext.c\n",
            "0001-Strip-names.patch: 1 test fails without it\n  packages/tiny-pure/test_greet.py::test_strips[node]\n",
            "0002-Add-a-farewell.patch: not checked, since 0003-Name-the-farewell.patch does not apply without it\n",
            "0003-Name-the-farewell.patch: 1 test fails without it\n  packages/tiny-pure/test_parting.py::test_farewell\n",
            "1 failed, 6 passed, 1 skipped, 1 error in ")
        .doesNotContain("@RegressionFor");
    assertThat(directory.resolve("results.xml"))
        .content()
        .containsOnlyOnce("<testsuite ")
        .contains("tests=\"9\" failures=\"1\" errors=\"1\" skipped=\"1\"");
    assertThat(directory.resolve("report/summary.md"))
        .content()
        .containsSubsequence(
            "9 tests in 1 cell: 2 failing",
            "### Tests that fail without a patch",
            "0003-Name-the-farewell.patch`: `packages/tiny-pure/test_parting.py::test_farewell`",
            "### Patches that were not checked",
            "reword-add.patch`: `only a build")
        .doesNotContain("no test guards");
  }

  @OnEachEngine
  void anImportGuardsAPatchAndAPatchWithNoGuardFailsTheRun(Engine engine) {
    String recipe = "--recipe=recipes/tiny-pure";
    assertThat(test(1, FIXTURES, recipe, "--check-patches", PURE, "--engine=" + engine))
        .containsSubsequence(
            "0001-Strip-names.patch: NO TEST FAILS WITHOUT IT",
            "0002-Add-a-farewell.patch: 1 test fails without it\n  recipes/tiny-pure/meta.yaml::import tiny_pure.parting\n",
            "2 passed, 1 unguarded patch in ");
  }

  @Test
  void aSuiteThatFailsWithAllPatchesProvesNone() {
    String patch = "--patch=../recipes/tiny-pure/patches/0002-Add-a-farewell.patch";
    assertThat(
            test(
                1,
                REPOSITORY,
                patch,
                "--check-patches",
                PURE,
                "--",
                "packages/tiny-pure/test_parting.py"))
        .contains(
            "cannot import name 'FAREWELL'",
            "farewell.patch: not checked, since the run with all patches has failed");
  }

  @Test
  void inARecipesDirectoryTheRepositorysConftestIsUsed() {
    Path recipe = REPOSITORY.resolve("packages/tiny-pure");
    assertThat(test(0, recipe, "--recipe", ".", PURE, "--", "-k", "strips"))
        .contains("test_greet.py . ", "2 passed, 2 deselected in ");
  }

  @Test
  void aFilterThatLeavesNoTestInAnyRecipeIsAnError() {
    String[] words = {"--recipe", "packages/tiny-*", PURE, EXT, "--", "-k", "absent"};
    assertThat(test(2, REPOSITORY, words)).contains("No recipe has a test to run");
  }

  @Test
  void theWheelThatTheRecipeHasBuiltIsTested() throws IOException {
    Files.writeString(
        directory.resolve("meta.yaml"), "package: {name: pkg, version: '1', top-level: [pkg]}");
    TestWheel.pure("pkg", "1")
        .file("pkg/__init__.py", "raise ValueError('of this build')")
        .in(directory.resolve("dist"));
    assertThat(test(1, directory, "--recipe", ".")).contains("ValueError: of this build");
  }

  @Test
  void whatCannotBeMeantIsRefused() {
    assertThat(test(2, FIXTURES, "--recipe", "recipes", "suites"))
        .contains("finds no meta.yaml in suites", "after --");
    assertThat(test(2, REPOSITORY, "--recipe", "packages", "--patch", "../patches"))
        .contains("--patch would be applied to each of 5 recipes");
    assertThat(test(2, REPOSITORY, "--recipe", "packages", "--", "packages/tiny-pure"))
        .contains("would be run for each of 5 recipes");
    assertThat(test(2, REPOSITORY, "--recipe", "packages/misspelt", "--check-patches"))
        .contains("has no patch to check");
    assertThat(test(2, REPOSITORY, "--recipe", "packages", "--check-patches", "-Dshard=1/2"))
        .contains("needs all tests");
    assertThat(test(2, REPOSITORY, "--recipe", "packages", "--jobs=0")).contains("1 or more");
    assertThat(test(2, REPOSITORY, "--recipe", "packages/libtiny"))
        .contains("No recipe has a test to run");
    assertThat(test(2, FIXTURES, EXT, "--patch", "patches/reword-add.patch"))
        .contains("needs a rebuild", "in --wheel", "out of --patch")
        .doesNotContain("@RegressionFor");
  }
}
