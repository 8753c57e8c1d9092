package io.github.junitpyodide.internal.formats.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PylockTest {
  private static final Target OLD = new Target("3.13.2", "4.0.9", "2025_0");
  private static final Target NEW = new Target("3.14.2", "5.0.3", "2026_0");
  private static final String TEXT =
      """
      lock-version = "1.0"
      requires-python = ">=3.12"
      extras = ["fast"]
      dependency-groups = ["lint"]
      default-groups = ["default"]

      [[packages]]
      name = "My_Lib"
      version = "1.0"
      marker = "'default' in dependency_groups"
      dependencies = [{ name = "native" }]
      wheels = [
        { url = "https://example.org/my_lib-1.0-py3-none-any.whl?t=SECRET", upload-time = 2026-01-02T03:04:05Z, size = 3, hashes = { md5 = "900150983cd24fb0d6963f7d28e17f72" } },
        { path = "w/my_lib-1.0-9-cp314-cp314-pyemscripten_2026_0_wasm32.whl", hashes = {} },
        { path = "w/my_lib-1.0-10-cp314-cp314-pyemscripten_2026_0_wasm32.whl", hashes = {} },
      ]

      [[packages]]
      name = "native" # café
      version = "2"
      marker = "python_version >= '3.14'"
      [[packages.wheels]]
      name = "native-2-cp314-cp314-win_amd64.whl"
      url = "https://example.org/1"

      [[packages]]
      name = "native"
      marker = "python_version < '3.14'"
      archive = { path = "native-1-py3-none-any.whl" }

      [[packages]]
      name = "speed"
      marker = "'FAST' in extras and 'lin' not in dependency_groups"
      directory = { path = "." }

      [[packages]]
      name = "linter"
      version = "1"
      marker = "'lint' in dependency_groups or sys_platform == 'win32'"
      sdist = { url = "https://example.org/linter-1.tar.gz" }
      """;

  @TempDir Path directory;

  private Pylock read(String text) throws IOException {
    return Pylock.read(Files.writeString(directory.resolve("pylock.toml"), text));
  }

  private static List<String> outcome(Pylock lock, Target target, String... chosen) {
    return lock.select(target, List.of(chosen), List.of(chosen)).values().stream()
        .map(
            entry ->
                entry
                    .wheelFor(target)
                    .map(Object::toString)
                    .orElseGet(() -> entry + " " + entry.whyNoWheelFor(target)))
        .toList();
  }

  @Test
  void choosesByMarkersAndTags() throws IOException {
    Pylock lock = read(TEXT);
    assertThat(outcome(lock, OLD))
        .containsExactly("my_lib-1.0-py3-none-any.whl", "native-1-py3-none-any.whl");
    assertThat(outcome(lock, NEW, "fast", "lint"))
        .containsExactly(
            "linter 1 has only an sdist",
            "my_lib-1.0-10-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
            "native 2 has wheels only for cp314-cp314-win_amd64",
            "speed has only the directory \".\"");
  }

  @Test
  void readsTomlOneDotOne() throws IOException {
    String text =
        TEXT.replace("02T03:04:05Z, size = 3,", "02t03:04:05z,\n size = 1234567890123456789,\n");
    assertThat(read(text).packages().get(0).wheels().get(0).size()).isEqualTo(1234567890123456789L);
  }

  @Test
  void saysWhatItWasMadeFor() throws IOException {
    assertThat(read(TEXT).whyNotFor(OLD)).isEmpty();
    assertThat(read(TEXT).whyNotFor(new Target("3.12.0a1", "1", null))).isEmpty();
    assertThat(read(TEXT).whyNotFor(new Target("3.11.3", "1", null)))
        .contains("needs Python >=3.12, not 3.11.3");
    assertThat(read("environments = [\"os_name == 'nt'\"]\n" + TEXT).whyNotFor(OLD))
        .contains("is only for environments where os_name == 'nt'");
    assertThat(outcome(read(TEXT.replace("archive =", "requires-python = '<3'\narchive =")), OLD))
        .contains("native 1 needs Python <3");
  }

  @Test
  void checksTheHashAndTheSize() throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "abc");
    PylockWheel wheel = read(TEXT).packages().get(0).wheels().get(0);
    assertThat(wheel.difference(file, "")).isEmpty();
    assertThat(
            read(TEXT.replace("size = 3", "size = 4"))
                .packages()
                .get(0)
                .wheels()
                .get(0)
                .difference(file, "")
                .orElseThrow())
        .contains("size in the lockfile: 4");
    assertThat(wheel.difference(Files.writeString(file, "abd"), "").orElseThrow())
        .contains("md5 in the lockfile: 900150");
    PylockWheel unknown = read(TEXT.replace("md5", "blake2b")).packages().get(0).wheels().get(0);
    assertThatThrownBy(() -> unknown.difference(file, ""))
        .hasMessageContainingAll("only by blake2b", "Add its sha256");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsAnyEncodingUnderAnyName(String charset) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      Path saved =
          Files.writeString(
              directory.resolve("saved.txt"),
              mark + TEXT.replace("\n", "\r\n"),
              Charset.forName(charset));
      assertThat(Pylock.recognises(saved)).isTrue();
      assertThat(outcome(Pylock.read(saved), NEW)).isEqualTo(outcome(read(TEXT), NEW));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      lock-version = "1.0" | lock-version = "2.0" | only 1.x can be read
      lock-version = "1.0" | created-by = "me"    | "lock-version" of the file is missing
      size = 3             | size = = 3           | line 13
      size = 3             | size = -3            | must be a number of bytes
      version = "2"        | version = 2          | "version" of the package "native" must be a text
      version = "2"        | version = "3"        | no wheel of native 3
      md5 =                | sha256 =             | must be the whole hash
      name = "native-2     | name = "../native-2  | must be the name of a file
      -py3-none-any.whl?   | .whl?                | must have the form name-version
      name = "speed"       | name = "a b"         | not the name of a project
      >= '3.14'            | => '3.14'            | "marker" of the package "native" is not valid
      < '3.14'             | < '3.15'             | both native 2 and native 1
      directory = {        | sdist = {}~vcs = {   | cannot stand beside
      url = "https://example.org/1" | size = 1    | is missing, and so is "path"
      [[packages.wheels]]  | ~<<<<<<< ours        | merge conflict
      """)
  void saysWhereALockfileIsWrong(String right, String wrong, String message) {
    assertThatThrownBy(() -> outcome(read(TEXT.replace(right, wrong.replace('~', '\n'))), NEW))
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("SECRET");
  }

  @Test
  void refusesWhatIsPastALimit() throws IOException {
    for (String tail :
        List.of(
            "a = " + "[".repeat(100_000),
            "a = " + "{a=".repeat(65),
            "a" + ".a".repeat(100_000) + " = 1",
            "a = " + "1".repeat(1_000_000),
            "a = [" + "{},".repeat(4_000_000) + "]")) {
      assertThatThrownBy(() -> read(TEXT + tail))
          .hasMessageContainingAll("line 41", "past a limit");
    }
    assertThatThrownBy(() -> read(TEXT + "#".repeat(16 << 20))).hasMessageContaining("16 MiB");
    String brackets = "[{.".repeat(100);
    assertThat(
            read(TEXT
                    + "a = \"\\\"%1$s\" # %1$s\nb = \'\'\'\n%1$s\'\'\'\'\nc = '%1$s'"
                        .formatted(brackets))
                .packages())
        .hasSize(5);
  }
}
