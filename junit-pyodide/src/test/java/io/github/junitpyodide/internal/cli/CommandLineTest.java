package io.github.junitpyodide.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.wasm.TestModule;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.StockPyodide;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private static final Path ROOT = Path.of(System.getProperty("test.root"));
  private static final Path WHEELS = Path.of(System.getProperty("test.wheels"));
  private static final Path REPORT = ROOT.resolve("fixtures/reports/version-1.json");

  private Path directory;
  private Map<String, String> env = System.getenv();
  private final Properties properties = new Properties();

  @BeforeEach
  void start(@TempDir Path parent) throws IOException {
    directory = Files.createDirectory(parent.resolve("prøject dir"));
    Files.copy(ROOT.resolve("fixtures/lockfiles/small.json"), directory.resolve("small.json"));
  }

  /** Runs a command, checks its exit status, and returns what it printed. */
  private String run(int status, String... args) {
    return Commands.run(new Main(directory, env, properties), status, args).replace("\r\n", "\n");
  }

  private Lockfile read(String name) {
    return Lockfile.read(directory.resolve(name));
  }

  private void copyWheels(Path to) throws IOException {
    copyFiles(WHEELS, to);
  }

  private static void copyFiles(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> files = Files.list(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(file.getFileName()));
      }
    }
  }

  @Test
  @NeedsPyodide
  void patchesTellsWhatBecomesOfEach() throws IOException {
    String wheel = WHEELS.resolve("tiny_pure-1.0.0-py3-none-any.whl").toString();
    assertThat(run(1, "patches", wheel, ROOT.resolve("fixtures/patches").toString()))
        .containsSubsequence(
            "reword-add.patch: needs a rebuild\n",
            "say-hello.patch: already upstream, drop it\n",
            "say-hey.patch: conflicts\n",
            "Hello, {name}");
    String recipe = ROOT.resolve("fixtures/recipes/tiny-pure/meta.yaml").toString();
    assertThat(run(0, "patches", wheel, recipe)).endsWith("0002-Add-a-farewell.patch: applies\n");
    assertThat(run(2, "patches", wheel, "small.json")).contains("holds no unified diff");
    assertThat(run(2, "patches", wheel, ".")).contains("no .patch or .diff file");
    assertThat(run(2, "patches", WHEELS.toString(), recipe)).contains("Name one of them");
  }

  @Test
  void aMergedReportIsRedIfAJobWas() throws IOException {
    Path job = Files.createDirectory(directory.resolve("job")).resolve("report.json");
    Files.copy(REPORT, job);
    assertThat(run(1, "report", "merge", ".", "--output", "all")).contains("1 failing");
    assertThat(directory.resolve("all/index.html")).content().contains("ImportError: parting");
    Files.writeString(job, Files.readString(job).replaceAll("\"(error|failed)\"", "\"passed\""));
    assertThat(run(0, "report", "merge", ".", "--output", "all")).contains("0 failing");

    Files.createDirectory(directory.resolve("empty"));
    assertThat(run(2, "report", "merge", "job", "empty")).contains("no report.json in");
    assertThat(run(2, "report", "merge", "job", "small.json")).contains("is no report");
    assertThat(directory.resolve("junit-pyodide-report")).doesNotExist();
  }

  @Test
  void checkWarnsOfDataDirectoriesThatPyodideLeaves() throws IOException {
    TestWheel wheel = TestWheel.pure("odd", "1.0").file("odd-1.0.data/data/share/x", "");
    assertThat(run(0, "check", "--pyodide", "0.27", wheel.in(directory).toString()))
        .doesNotContain("Warning");
    assertThat(run(0, "check", wheel.in(directory).toString()))
        .contains("Warning: On 0.25.0 to 0.25.1, 0.26.0 to 0.26.4: odd-1.0", "files in data");
    wheel.file("odd-1.0.data/purelib/more.py", "").file("odd-1.0.data/scripts/run", "");
    assertThat(run(0, "check", wheel.in(directory).toString()))
        .contains("Warning:", "files in purelib, scripts of its .data directory", "loadPackage");
  }

  @Test
  @NeedsPyodide
  void printsWhatTheManualShows() throws IOException {
    copyWheels(directory.resolve("dist"));
    copyFiles(ROOT.resolve("fixtures/recipes/tiny-pure/patches"), directory.resolve("patches"));
    for (String job : List.of("one", "two")) {
      Files.writeString(
          Files.createDirectories(directory.resolve("jobs/" + job)).resolve("report.json"),
          Files.readString(REPORT)
              .replaceAll("\"(error|failed|skipped)\"", "\"passed\"")
              .replace("GreetTest", job));
    }
    Matcher example =
        Pattern.compile("(?s)```console\n\\$ junit-pyodide ([^\n]*)\n(.*?)```")
            .matcher(Files.readString(ROOT.resolve("docs/command-line.md")));
    assertThat(example.results())
        .hasSizeGreaterThanOrEqualTo(4)
        .allSatisfy(
            shown -> assertThat(run(0, shown.group(1).split(" ", -1))).isEqualTo(shown.group(2)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25.1", "0.27.8", "0.29.5", "314.0.8"})
  @NeedsPyodide
  void stockPyodideLoadsFromWhatItWrites(String version) throws Exception {
    Path runtime = TestSpec.runtime(version);
    copyWheels(directory);
    // The lockfile gets no info.version, because pyodide-lock drops that field too.
    String official = Files.readString(runtime.resolve("pyodide-lock.json"));
    Files.writeString(
        directory.resolve("pyodide-lock.json"),
        official.replaceFirst(",\\s*\"version\": \"" + version + "\"\\s*}", "}"));
    assertThat(read("pyodide-lock.json").pyodideVersion()).isEmpty();
    run(0, "lock", "add-wheels", "*.whl");

    String call = "__import__('tiny_dependent') and __import__('tiny_linked').triple(14)";
    assertThat(
            StockPyodide.eval(
                runtime,
                directory.resolve("pyodide-lock-new.json"),
                "tiny-dependent,tiny-linked",
                call))
        .isEqualTo("42");
  }

  @Test
  void addsWheelsWithTheirExtrasFoldedIn() throws IOException {
    Path wheel =
        TestWheel.pure("My.App", "1", "b[x]", "colorama; os_name == 'nt'")
            .in(directory.resolve("dist"));
    TestWheel.pure("b", "1", "six; extra == 'x'", "absent; extra == 'y'")
        .in(directory.resolve("dist"));
    run(
        0,
        "lock",
        "add-wheels",
        "dist",
        "--input=small.json",
        "--base-path=.",
        "--wheel-url=https://example.invalid/");
    Lockfile written = read("pyodide-lock-new.json");
    assertThat(written.find("my_app"))
        .contains(
            new LockEntry(
                "my-app",
                "1",
                "https://example.invalid/dist/" + wheel.getFileName(),
                Hashes.sha256(wheel),
                "site",
                "package",
                false,
                List.of("b")));
    assertThat(written.entries().get("b").depends()).containsExactly("six");
  }

  @Test
  void leavesTheInputAloneOnAnError() throws IOException {
    TestWheel.pure("a", "1", "absent").in(directory);
    assertThat(run(2, "lock", "add-wheels", ".", "--input=small.json", "--output=small.json"))
        .contains("needs absent", "--ignore-missing-dependencies");
    assertThat(directory.resolve("small.json"))
        .hasSameBinaryContentAs(ROOT.resolve("fixtures/lockfiles/small.json"));

    run(
        0,
        "lock",
        "add-wheels",
        ".",
        "--input=small.json",
        "--output=small.json",
        "--ignore-missing-dependencies");
    assertThat(run(1, "lock", "tree", "A", "--input=small.json"))
        .isEqualTo("a 1\n  absent (missing from the lockfile)\n");
  }

  @Test
  @NeedsPyodide
  void addsRequirementsAndUpgradesOnlyWhatIsNamed() throws IOException {
    try (TestIndex index = new TestIndex()) {
      env = index.env();
      properties.setProperty("junit.pyodide.cache.dir", "cache");
      index.publish(TestWheel.pure("a", "1", "six").in(directory));
      index.publish(TestWheel.pure("six", "2").in(directory));
      run(0, "lock", "add", "a", "--input=small.json");
      assertThat(run(0, "lock", "tree", "a", "--input=small.json"))
          .isEqualTo("a 1\n  six 1.17.0\n");
      run(0, "lock", "add", "six", "--input=small.json");
      assertThat(read("small.json").entries().get("six").location())
          .isEqualTo("six-2-py3-none-any.whl");
      assertThat(run(2, "lock", "add", "a", "--input=small.json", "--pyodide=314"))
          .contains("2025_0", "2026_0");
      assertThat(run(2, "lock", "add", "a==9", "--input=small.json"))
          .contains("a==9", "lock add-wheels")
          .doesNotContain("--package", "--wheel", "--without");
    }
  }

  @Test
  void showsASharedDependencyAndACycleOnce() throws IOException {
    Files.writeString(
        directory.resolve("pyodide-lock.json"),
        Files.readString(directory.resolve("small.json"))
            .replace("\"depends\": []", "\"depends\": [\"app\"]"));
    assertThat(run(0, "lock", "tree"))
        .isEqualTo(
            "app 2.0\n  My.Lib 1.0\n    six 1.17.0\n      app 2.0 (see above)\n  six 1.17.0 (see above)\n");
    assertThat(run(2, "lock", "tree", "sux")).contains("Did you mean six?");
  }

  @Test
  void checksEveryWheelEvenIfOneIsBroken() throws IOException {
    Files.writeString(directory.resolve("a-1-py3-none-any.whl"), "<html>");
    new TestWheel("b", "1", "cp39-abi3-manylinux2014_x86_64").in(directory);
    TestWheel.pure("c", "1")
        .file("c/x.so", new TestModule().needs("libh.so").bytes())
        .in(directory);
    TestWheel.pure("d", "1", "e")
        .file("d/x.so", new TestModule().needs("libh.so").bytes())
        .in(directory);
    TestWheel.pure("e", "1").file("libh.so", new TestModule().bytes()).in(directory);
    assertThat(run(1, "check", "."))
        .containsSubsequence(
            "web page",
            "no known Pyodide release",
            "c-1-py3-none-any.whl: FAILED",
            "needs libh.so",
            "d-1-py3-none-any.whl: ok");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lock",
        "lock tree",
        "lock add a=1",
        "lock add a --pyodide 9",
        "check",
        "check absent.whl",
        "nonsense"
      })
  void refusesBadInputWithoutAStackTrace(String line) {
    assertThat(run(2, line.split(" ", -1))).isNotBlank().doesNotContain("\tat ");
  }
}
