package io.github.junitpyodide.internal.plan.patching;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.CpuLimit;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RegressionFor;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;

@NeedsPyodide
class PatchesTest {
  private static final String PURE = Kit.WHEELS + "tiny_pure-*";
  private static final String RECIPE = "../fixtures/recipes/tiny-pure";
  private static final String STRIP = "0001-Strip-names.patch";
  private static final String FAREWELL = "0002-Add-a-farewell.patch";
  private static final String OTHERS = "../fixtures/patches/";
  private static final String MADE = "target/patches-test/";
  private static final List<String> SEEN = new CopyOnWriteArrayList<>();

  /** Writes the wheels that a build with the patches would give, and some wrong recipes. */
  @BeforeAll
  static void makeWheelsAndRecipes() throws IOException {
    rebuild("tiny_ext-", "Adds two", "Sums two", Map.of());
    rebuild(
        "tiny_pure-",
        "{name}!",
        "{name.strip()}!",
        Map.of(
            "tiny_pure/parting.py",
            "def wave(name: str) -> str:\n    return f\"Bye, {name}!\"\n".getBytes(UTF_8)));
    String tiny = "package: {name: tiny_pure, version: '1.0'}\n";
    Files.writeString(Path.of(MADE, "import.yaml"), tiny + "test: {imports: [tiny_pure.nope]}");
    Files.writeString(Path.of(MADE, "run.yaml"), tiny + "requirements: {run: [not-anywhere]}");
    Files.writeString(Path.of(MADE, "version.yaml"), tiny.replace("1.0", "2.0"));
    Files.writeString(
        Path.of(MADE, "ext.yaml"),
        "package: {name: tiny-ext, version: 1.0.0, top-level: [tiny_ext]}\nsource: {patches: [../../"
            + OTHERS
            + "reword-add.patch]}");
    String strip = Files.readString(Path.of(RECIPE, "patches", STRIP));
    Files.writeString(
        Path.of(MADE, "windows.patch"),
        "\uFEFF" + strip.replaceFirst("@@ -8,(\\d) \\+8,", "@@ -3,$1 +3,").replace("\n", "\r\n"));
    Files.writeString(
        Path.of(MADE, "on-top.patch"),
        Files.readString(Path.of(OTHERS, "say-hey.patch"))
            .replace("Hi, {name}", "Hello, {name.strip()}"));
  }

  private static void rebuild(String stem, String from, String to, Map<String, byte[]> more)
      throws IOException {
    Path directory = Files.createDirectories(Path.of(MADE, "built"));
    try (Stream<Path> wheels = Files.list(Path.of(Kit.WHEELS))) {
      for (Path wheel : wheels.filter(w -> w.getFileName().toString().startsWith(stem)).toList()) {
        Map<String, byte[]> files = new LinkedHashMap<>(more);
        try (ZipFile zip = new ZipFile(wheel.toFile())) {
          for (ZipEntry entry : Collections.list(zip.entries())) {
            String content = new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1);
            files.put(entry.getName(), content.replace(from, to).getBytes(ISO_8859_1));
          }
        }
        TestWheel.zip(directory.resolve(wheel.getFileName()), files);
      }
    }
  }

  @RunInPyodide(
      wheels = PURE,
      patches = {MADE + "windows.patch", RECIPE + "/patches/0002-*"})
  static class Patched {
    @PythonTest(
        """
        import tiny_pure.parting
        assert tiny_pure.greet(" a ") == "Hello, a!"
        assert tiny_pure.parting.wave("a") == "Bye, a!"
        """)
    void first() {}

    @RunInPyodide(wheels = PURE)
    @PythonTest("import tiny_pure; assert tiny_pure.greet(' a ') == 'Hello,  a !'")
    void thenUnpatched() {}
  }

  @OnEachEngine
  void patchesChangeTheInstalledFilesAndNothingElse(Engine engine) {
    Kit.run(Patched.class, engine).assertAllPassed(2);
  }

  @RunInPyodide(wheels = PURE, patches = RECIPE + "/patches")
  static class Regressions {
    @BeforeEach
    @Python("import tiny_pure")
    void setUp() {
      SEEN.add("before");
    }

    @AfterEach
    void tearDown(Pyodide py) {
      SEEN.add("after " + py.eval("tiny_pure.greet(' ')", String.class));
    }

    @Test
    @RegressionFor(patch = STRIP)
    void fromJava(Pyodide py) {
      String greeting = py.eval("tiny_pure.greet(' a')", String.class);
      SEEN.add(greeting);
      assertThat(greeting).isEqualTo("Hello, a!");
    }
  }

  @OnEachEngine
  void aRegressionTestRunsWithoutItsPatchAndThenWithIt(Engine engine) {
    SEEN.clear();
    Outcomes run = Kit.runAll(List.of(Regressions.class), engine);
    run.assertPassed("fromJava");
    assertThat(SEEN)
        .containsExactly(
            "before", "Hello,  a!", "after Hello,  !", "before", "Hello, a!", "after Hello, !");
  }

  @RunInPyodide(wheels = MADE + "built/tiny_pure-*", recipe = RECIPE)
  static class BuiltFromRecipe {
    @RegressionFor(STRIP)
    @PythonTest(
        """
        import sys
        assert "tiny_pure" not in sys.modules
        import tiny_pure.parting
        assert tiny_pure.greet(" a") == "Hello, a!"
        """)
    void takenOut() {}
  }

  @Test
  void aWheelThatWasBuiltFromTheRecipeHoldsItsPatches() {
    Kit.run(BuiltFromRecipe.class, Engine.NODE).assertAllPassed(1);
  }

  @RunInPyodide(wheels = MADE + "built/tiny_ext-*", recipe = MADE + "ext.yaml")
  static class TwoBuilds {
    @RegressionFor(patch = "reword-add.patch", wheelWithout = Kit.WHEELS + "tiny_ext-*")
    @PythonTest("import tiny_ext; tiny_ext.add.__doc__.startswith('Sums') or tiny_ext.trap()")
    void crashesInTheOtherBuild() {}
  }

  @OnEachEngine
  void aRecipesPatchToCompiledCodeIsGuardedAgainstAnotherBuild(Engine engine) {
    Kit.run(TwoBuilds.class, engine).assertAllPassed(1);
  }

  @RunInPyodide(wheels = PURE, recipe = RECIPE + "/meta.yaml")
  static class Verdicts {
    @RegressionFor(STRIP)
    @PythonTest("assert False, 'always'")
    void failsWithIt() {}

    @RegressionFor(RECIPE + "/patches/" + FAREWELL)
    @PythonTest("import tiny_pure; assert tiny_pure.greet(' a') == 'Hello, a!'")
    void guardsAnother() {}

    @RegressionFor(STRIP)
    @PythonTest(
        """
        import unittest, tiny_pure
        if tiny_pure.greet(" a") != "Hello, a!":
            raise unittest.SkipTest("not patched")
        """)
    void skipsWithoutIt() {}

    @RegressionFor(STRIP)
    @CpuLimit(1)
    @ParameterizedTest(name = "{0}")
    @ValueSource(strings = {"with spaces", "plain"})
    @Python("import tiny_pure\nwhile ' !' in tiny_pure.greet(name[:5]): pass")
    void hangs(String name) {}

    @RegressionFor(STRIP)
    @Timeout(1)
    @PythonTest("import tiny_pure\nwhile ' !' in tiny_pure.greet(' '): pass")
    void timesOut() {}

    @Nested
    class Inner {
      @BeforeAll
      @Python("from tiny_pure.parting import wave")
      static void load() {}

      @RegressionFor(FAREWELL)
      @PythonTest("assert wave('a') == 'Bye, a!'")
      void neededBeforeAll() {}
    }
  }

  @Test
  void onlyAFailureWithoutThePatchAndAPassWithItAreGreen() {
    Outcomes run = Kit.run(Verdicts.class, Engine.NODE);
    run.assertPassed("hangs/with spaces", "neededBeforeAll");
    assertThat(run.failure("hangs/plain", AssertionFailedError.class))
        .hasMessageContaining("does not guard");
    assertThat(run.failure("timesOut", TimeoutException.class))
        .hasStackTraceContaining("catch a hang with @CpuLimit");
    assertThat(run.failure("guardsAnother", AssertionFailedError.class))
        .hasMessageContainingAll(
            "also passes without " + FAREWELL, "guards nothing", "upstream", "on NODE");
    assertThat(run.failure("failsWithIt", AssertionFailedError.class))
        .hasMessageStartingWith("always");
    assertThat(run.failure("skipsWithoutIt", AssertionFailedError.class))
        .hasMessageContaining("is skipped without");
  }

  @RunInPyodide(wheels = PURE, patches = RECIPE + "/patches")
  static class Mistakes {
    @RunInPyodide(wheels = PURE, patches = OTHERS + "say-hello.patch")
    @PythonTest("pass")
    void upstream() {}

    @RunInPyodide(wheels = PURE, patches = OTHERS + "say-hey.patch")
    @PythonTest("pass")
    void conflict() {}

    @RunInPyodide(wheels = Kit.WHEELS + "tiny_ext-*", patches = OTHERS + "reword-add.patch")
    @PythonTest("pass")
    void compiled() {}

    @RunInPyodide(patches = OTHERS + "say-hey.patch")
    @PythonTest("pass")
    void noPackage() {}

    @RunInPyodide(wheels = PURE, recipe = MADE + "import.yaml")
    @PythonTest("pass")
    void badImport() {}

    @RunInPyodide(wheels = PURE, recipe = MADE + "run.yaml")
    @PythonTest("pass")
    void badRequirement() {}

    @RunInPyodide(wheels = PURE, recipe = MADE + "version.yaml")
    @PythonTest("pass")
    void badVersion() {}

    @RegressionFor("typo.patch")
    @PythonTest("pass")
    void unknownPatch() {}

    @RunInPyodide(wheels = MADE + "built/tiny_ext-*", recipe = MADE + "ext.yaml")
    @RegressionFor("reword-add.patch")
    @PythonTest("pass")
    void noOtherWheel() {}

    @RegressionFor(patch = STRIP, wheelWithout = Kit.WHEELS + "tiny_ext-*")
    @PythonTest("pass")
    void strangeWheel() {}

    @RunInPyodide(wheels = PURE, recipe = RECIPE, patches = MADE + "on-top.patch")
    @RegressionFor(STRIP)
    @PythonTest("pass")
    void builtOn() {}

    @RegressionFor(STRIP)
    @TestFactory
    Stream<DynamicTest> factory() {
      return Stream.of();
    }

    @Nested
    class Constructed {
      Constructed(Pyodide py) {
        py.set("x", 1);
      }

      @RegressionFor(STRIP)
      @PythonTest("assert x == 1")
      void stateful() {}
    }
  }

  private static void assertRefused(String test, String... parts) {
    assertThat(Kit.run(Mistakes.class, Engine.NODE).failure(test, PyodideSetupException.class))
        .hasMessageContainingAll(parts);
  }

  @Test
  void aPatchThatCannotBeAppliedIsASetUpError() {
    assertRefused("upstream", "say-hello.patch: already upstream, drop it");
    assertRefused(
        "conflict", "tiny_pure/__init__.py: hunk 1", "Hi, {name}", "!    11 |     return f\"Hello");
    assertRefused("compiled", "needs a rebuild", "src/tiny_ext.c", "wheelWithout");
    assertRefused("noPackage", "no packages", "src/tiny_pure/__init__.py");
  }

  @Test
  void aRecipeThatDoesNotHoldIsASetUpError() {
    assertRefused("badImport", "tiny_pure.nope", "import.yaml", "ModuleNotFoundError");
    assertRefused("badRequirement", "not-anywhere", "to requirements");
    assertRefused("badVersion", "tiny_pure 2.0", "tiny_pure-1.0.0-py3-none-any.whl");
  }

  @Test
  void aRegressionTestThatCannotRunTwiceIsASetUpError() {
    assertRefused("unknownPatch", "typo.patch", STRIP);
    assertRefused("noOtherWheel", "needs a rebuild", "wheelWithout");
    assertRefused("strangeWheel", "wheelWithout has tiny-ext");
    assertRefused("builtOn", "Without " + STRIP, "on-top.patch: conflicts");
    assertRefused("factory", "Put it on a test");
    assertRefused("stateful", "constructor", "@BeforeEach");
  }
}
