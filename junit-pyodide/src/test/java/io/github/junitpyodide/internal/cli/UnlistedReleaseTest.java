package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.DisabledOnPyodide;
import io.github.junitpyodide.EnabledOnPyodide;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideMatrix;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.fetch.LoopbackServer;
import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A pre-release that the library does not list, with an ABI that no listed release has. */
@EnabledIfSystemProperty(named = "test.engines", matches = ".*NODE.*")
@NeedsPyodide
class UnlistedReleaseTest {
  private static final String VERSION = "315.0.0a2";
  private static final String ON_NPM = "315.0.0-alpha.2";
  private static final String TAGS = "cp315-abi3-pyemscripten_2026_5_wasm32";

  @AutoClose final LoopbackServer cdn = new LoopbackServer();
  @TempDir Path directory;
  private Map<String, String> env = TestIndex.withUv();

  @BeforeAll
  static void fetch() {
    TestSpec.runtime(VERSION);
  }

  private String run(int status, String... args) {
    Properties properties = new Properties();
    properties.setProperty("junit.pyodide.cdn.url", cdn.url("/"));
    properties.setProperty("junit.pyodide.engine", "NODE");
    return Commands.run(new Main(directory, env, properties), status, args);
  }

  /** The test extension uses only Python's stable ABI, so its binary serves a later Python too. */
  private Path extension() throws IOException {
    TestWheel wheel = new TestWheel("tiny-ext", "1.0.0", TAGS).header("Requires-Python: >=3.15");
    Archive.open(Path.of(Kit.WHEELS, "tiny_ext-1.0.0-cp314-cp314-pyemscripten_2026_0_wasm32.whl"))
        .read(
            name -> name.endsWith(".so"),
            (name, content) -> wheel.file("tiny_ext.abi3.so", content.readAllBytes()));
    return wheel.in(directory);
  }

  @Test
  void runsPytestOnAWheelOfItsAbi() throws IOException {
    Files.writeString(
        directory.resolve("test_it.py"),
        """
        import sys, tiny_ext
        def test_adds():
            assert (sys.version_info[:2], tiny_ext.add(1, 2)) == ((3, 15), 3)
        def test_fails():
            assert tiny_ext.add(1, 2) == 4
        """);
    assertThat(
            run(
                1,
                "test",
                "--pyodide",
                ON_NPM,
                "--wheel",
                extension().toString(),
                "--",
                "test_it.py"))
        .contains(VERSION, "1 passed", "1 failed", "assert 3 == 4");
  }

  @Test
  void checksAWheelOfItsAbiOnceItIsNamed() throws IOException {
    String wheel = extension().toString();
    assertThat(run(1, "check", wheel)).contains("no known Pyodide release", "--pyodide");
    assertThat(run(0, "check", "--pyodide", VERSION, wheel))
        .contains("Fits Pyodide " + VERSION, "WebAssembly modules: 1");
    assertThat(run(1, "check", "--pyodide", "0.29", wheel)).contains("0.29.5", "does not take");
  }

  @Test
  void locksAWheelOfItsAbiAndIsChosenByThatLockfile() throws IOException {
    try (TestIndex index = new TestIndex()) {
      index.publish(extension());
      index.publish(
          new TestWheel("tiny-ext", "2", "cp314-abi3-pyemscripten_2026_0_wasm32").in(directory));
      env = index.env();
      run(0, "lock", "add", "tiny-ext", "--pyodide", ON_NPM, "--output", "lock.json");
    }
    Lockfile lockfile = Lockfile.read(directory.resolve("lock.json"));
    assertThat(lockfile.find("tiny-ext").orElseThrow().fileName()).endsWith(TAGS + ".whl");

    TestSpec request = new TestSpec(directory);
    request.lockfile = lockfile.file().toString();
    assertThat(request.release()).isEqualTo(VERSION);
  }

  @PyodideMatrix(versions = {"314.0.8", ON_NPM})
  @RunInPyodide
  static class InAMatrix {
    @PythonTest("import sys; assert sys.version_info[:2] == (3, 15)")
    @EnabledOnPyodide(versions = "2026_5")
    void onItsAbi() {}

    @PythonTest("import sys; assert sys.version_info[:2] == (3, 14)")
    @DisabledOnPyodide(versions = "315")
    void notOnItsSeries() {}
  }

  @Test
  void isACellOfAMatrix() {
    Outcomes run = Kit.run(InAMatrix.class, Engine.NODE);
    run.assertPassed(
        "Pyodide 315.0.0a2 on NODE/onItsAbi", "Pyodide 314.0.8 on NODE/notOnItsSeries");
    assertThat(run.failures()).isEmpty();
  }
}
