package io.github.junitpyodide.internal.formats.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LockfileTest {
  private static final Path SMALL =
      Path.of(System.getProperty("test.root"), "fixtures", "lockfiles", "small.json");

  @TempDir Path directory;

  private Lockfile read(String text) throws IOException {
    return Lockfile.read(Files.writeString(directory.resolve("lock.json"), text));
  }

  private String rewrite(Lockfile lockfile) throws IOException {
    lockfile.write(directory.resolve("out.json"));
    return Files.readString(directory.resolve("out.json"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsAnyUnicodeEncodingWithOrWithoutAMark(String charset) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      Path saved =
          Files.writeString(
              directory.resolve("saved.json"),
              mark + Files.readString(SMALL).replace("\n", "\r\n"),
              Charset.forName(charset));
      assertThat(rewrite(Lockfile.read(saved))).isEqualTo(rewrite(Lockfile.read(SMALL)));
    }
  }

  @Test
  void doesNotGuessACodePage() throws IOException {
    Path saved =
        Files.writeString(
            directory.resolve("saved.json"), Files.readString(SMALL), StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> Lockfile.read(saved))
        .hasMessageContainingAll("line 9, column 22", "Save it as UTF-8");
  }

  @Test
  void needsNoPyodideVersion() throws IOException {
    Lockfile lockfile = read(Files.readString(SMALL).replace(",\n    \"version\": \"0.29.5\"", ""));
    assertThat(lockfile.pyodideVersion()).isEmpty();
    assertThat(lockfile.target()).isEqualTo(new Target("3.13.2", "4.0.9", "2025_0"));
    assertThat(lockfile.entries()).isEqualTo(Lockfile.read(SMALL).entries());
  }

  @Test
  void keepsUnknownKeysAndWritesTheSameAgain() throws IOException {
    String written =
        rewrite(Lockfile.read(SMALL).withFields(Map.of("app", Map.of("version", "3.0"))));
    assertThat(written)
        .contains(
            "\"reviewed\": true", "café", "1.50,", "1e400,", "null", "\"my-lib\": {", "\"3.0\"");
    assertThat(rewrite(read(written))).isEqualTo(written);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "wasm32",             | "wasm32"             | lock.json, line 5, column 5
      "my_lib": {           | "app": {             | Duplicate
      "my_lib": {           | "APP": {             | twice
      "packages"            | "pkgs"               | "packages" is missing
      "depends": ["six"]    | "depends": "six"     | "depends" of the package "my_lib" must be a list
      "version": "2.0"      | "version": 2.0       | must be a text
      "reviewed": true      | "sha256": "abc"      | 64 hexadecimal digits
      "site"                | "lib"                | one of site, stdlib, dynlib
      app-2.0-py3-none-any.whl | ..                | must end in the name of a file
      "3.13.2"              | "three"              | such as 3.13.2
      """)
  void saysWhereALockfileIsWrong(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(Files.readString(SMALL).replace(right, wrong)))
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContaining(message);
  }

  @Test
  void recognisesAMergeConflict() {
    assertThatThrownBy(() -> read("{\n<<<<<<< ours\n}"))
        .hasMessageContainingAll("line 2", "merge conflict");
  }
}
