package io.github.junitpyodide.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.testing.Fields;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands with a {@code pylock.toml}, and with addresses that hold secrets. */
class LockfileCommandsTest {
  @TempDir Path directory;

  private String run(int status, String... args) {
    Properties properties = new Properties();
    properties.setProperty("junit.pyodide.engine", "NODE");
    properties.setProperty("junit.pyodide.report.dir", "report");
    return Commands.run(new Main(directory, System.getenv(), properties), status, args)
        .replace("\r\n", "\n");
  }

  private void lock(TestWheel... wheels) throws IOException {
    StringBuilder text = new StringBuilder("lock-version = '1.0'\ncreated-by = 'uv'\n");
    for (TestWheel wheel : wheels) {
      Path file = wheel.in(directory.resolve("wheels"));
      String name = file.getFileName().toString();
      text.append(
          "[[packages]]\nname = '%s'\nwheels = [{ path = 'wheels/%s', hashes = { sha256 = '%s' } }]\n"
              .formatted(WheelName.parse(name).project(), name, Hashes.sha256(file)));
    }
    Files.writeString(directory.resolve("pylock.toml"), text);
  }

  @Test
  @NeedsPyodide
  void testsWithAPylockAndRecordsWhereEachPackageCameFrom() throws IOException {
    lock(TestWheel.pure("locked", "1").file("answer.py", "value = 42"));
    Files.writeString(
        directory.resolve("test_it.py"),
        "import answer\n\ndef test_it():\n    assert answer.value == 42\n");
    PrintStream original = System.err;
    ByteArrayOutputStream progress = new ByteArrayOutputStream();
    System.setErr(new PrintStream(progress, true, UTF_8));
    try {
      assertThat(run(0, "test", "--lockfile=pylock.toml", "-Dshow.packages=true", "test_it.py"))
          .contains("1 passed");
    } finally {
      System.setErr(original);
    }
    assertThat(progress.toString(UTF_8))
        .contains(": locked 1, from the lockfile pylock.toml")
        .containsPattern(": pytest \\S+, from the index ");

    String old = Path.of(System.getProperty("test.root"), "fixtures/reports/version-1.json") + "";
    run(1, "report", "merge", old, "report", "report", "--output=merged");
    Fields merged =
        Fields.of(Json.read(Files.readAllBytes(directory.resolve("merged/report.json"))));
    assertThat(merged.objects("packages"))
        .map(each -> each.text("name") + " " + each.text("source"))
        .containsOnlyOnce("locked lockfile", "pytest index");
    assertThat(merged.objects("packages"))
        .filteredOn(each -> each.text("name").equals("locked"))
        .singleElement()
        .satisfies(
            each -> {
              assertThat(merged.texts("cells").get((int) each.number("cell")))
                  .startsWith("Pyodide 314.");
              assertThat(each.text("sha256"))
                  .isEqualTo(Hashes.sha256(directory.resolve("wheels/" + each.text("file"))));
            });
  }

  @Test
  void showsAPylocksTreeForAReleaseAndDoesNotAddToIt() throws IOException {
    lock(
        TestWheel.pure("a", "1", "b", "windows; os_name == 'nt'"),
        new TestWheel("b", "2", "cp313-cp313-pyemscripten_2025_0_wasm32"));
    assertThat(run(0, "lock", "tree", "--input=pylock.toml")).isEqualTo("a 1\n  b 2\n");
    assertThat(run(1, "lock", "tree", "B", "--input=pylock.toml", "--pyodide=314"))
        .isEqualTo("b 2 (has wheels only for cp313-cp313-pyemscripten_2025_0_wasm32)\n");
    assertThat(run(2, "lock", "add", "c", "--input=pylock.toml"))
        .contains("only the tool that wrote it");
  }

  @Test
  void writesNoSecretIntoALockfile() throws IOException {
    Files.writeString(
        directory.resolve("pyodide-lock.json"),
        Files.readString(Path.of(System.getProperty("test.root"), "fixtures/lockfiles/small.json"))
            .replace("any.whl", "any.whl?token=SECRET"));
    TestWheel.pure("added", "1").in(directory);
    run(0, "lock", "add-wheels", ".", "--wheel-url=https://me:SECRET@example.org/wheels");
    assertThat(directory.resolve("pyodide-lock-new.json"))
        .content()
        .contains("\"https://example.org/wheels/added-1-py3-none-any.whl\"")
        .contains("\"six-1.17.0-py2.py3-none-any.whl\"")
        .doesNotContain("SECRET");
  }
}
