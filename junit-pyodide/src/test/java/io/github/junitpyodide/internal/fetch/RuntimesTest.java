package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuntimesTest {
  private static final String VERSION = "0.29.5";

  @AutoClose final LoopbackServer cdn = new LoopbackServer();
  @TempDir Path directory;

  private Runtimes withoutNpm(boolean offline) {
    return new Runtimes(
        new Cache(directory.resolve("cäche dir")), new Network(offline, cdn.url("/"), Map.of()));
  }

  private RuntimeDirectory publish(String version) throws IOException {
    RuntimeDirectory real =
        new Runtimes(new Cache(null), new Network(false, cdn.url("/none"), System.getenv()))
            .release(version);
    for (String name : RuntimeDirectory.filesIn(real.directory())) {
      cdn.serve(
          "/v" + version + "/full/" + name, Files.readAllBytes(real.directory().resolve(name)));
    }
    return real;
  }

  @ParameterizedTest
  @ValueSource(strings = {VERSION, "314.0.8"})
  void turnsToTheCdnWithoutNpmAndThenNeedsNoNetwork(String version) throws IOException {
    RuntimeDirectory real = publish(version);
    RuntimeDirectory fetched = withoutNpm(false).release(version);
    assertThat(fetched.fingerprint()).isEqualTo(real.fingerprint());
    assertThat(withoutNpm(true).release(version)).isEqualTo(fetched);
  }

  @Test
  void fetchesWithNpmIntoAnEmptyCache() throws IOException {
    RuntimeDirectory runtime =
        new Runtimes(
                new Cache(directory.resolve("cäche dir")),
                new Network(false, cdn.url("/none"), System.getenv()))
            .release(VERSION);
    assertThat(runtime.directory().resolve("pyodide.asm.wasm")).isNotEmptyFile();
    assertThat(cdn.requests()).isEmpty();
  }

  @Test
  void replacesADamagedRuntime() throws IOException {
    RuntimeDirectory real = publish(VERSION);
    Path stdlib = withoutNpm(false).release(VERSION).directory().resolve("python_stdlib.zip");
    Files.writeString(stdlib, "cut");
    withoutNpm(false).release(VERSION);
    assertThat(stdlib).hasSameBinaryContentAs(real.directory().resolve("python_stdlib.zip"));
  }

  @Test
  void keepsNothingOfAFailedDownloadAndSaysWhatWasTried() throws IOException {
    publish(VERSION);
    cdn.serve("/v0.29.5/full/pyodide.asm.wasm", "<html>".getBytes(UTF_8));
    assertThatThrownBy(() -> withoutNpm(false).release(VERSION))
        .hasMessageContainingAll(
            "npm is not on the PATH",
            cdn.url("/v0.29.5/full/"),
            "not WebAssembly",
            "junit.pyodide.dist");
    assertThat(directory).isDirectoryRecursivelyContaining("glob:**/tmp");
    try (Stream<Path> files = Files.walk(directory)) {
      assertThat(files.filter(Files::isRegularFile)).isEmpty();
    }
  }

  @Test
  void staysOffline() {
    assertThatThrownBy(() -> withoutNpm(true).release(VERSION))
        .hasMessageContaining("junit.pyodide.offline");
    assertThat(cdn.requests()).isEmpty();
  }

  @Test
  void noticesAChangeToAnOwnBuild() throws IOException {
    RuntimeDirectory real = publish(VERSION);
    for (String name : RuntimeDirectory.filesIn(real.directory())) {
      Files.setLastModifiedTime(
          Files.copy(real.directory().resolve(name), directory.resolve(name)),
          FileTime.fromMillis(0));
    }
    RuntimeDirectory expected = new RuntimeDirectory(directory, VERSION, real.fingerprint());
    assertThat(List.of(withoutNpm(true).own(directory), withoutNpm(true).own(directory)))
        .containsOnly(expected);
    Files.writeString(directory.resolve("pyodide.js"), "changed");
    assertThat(withoutNpm(true).own(directory).fingerprint()).isNotEqualTo(real.fingerprint());
  }

  @Test
  void yieldsToAProcessThatFinishedFirstAndSweepsUpAfterAKilledOne() throws IOException {
    Cache cache = new Cache(directory);
    Path abandoned = Files.setLastModifiedTime(cache.scratch().directory(), FileTime.fromMillis(0));
    Path place = cache.directory().resolve("place");
    for (String process : List.of("first", "second")) {
      cache.keepDirectory(
          Files.writeString(cache.scratch().directory().resolve("by"), process).getParent(),
          place,
          Files::exists);
    }
    assertThat(place.resolve("by")).hasContent("first");
    assertThat(abandoned).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"Linux, .cache", "Mac OS X, Library/Caches", "Windows 11, AppData/Local"})
  void cachesWhereThePlatformDoes(String os, String place) {
    assertThat(Cache.usualPlace(os, Map.of(), directory))
        .isEqualTo(directory.resolve(place).resolve("junit-pyodide"));
  }
}
