package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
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
        new Cache(directory.resolve("cäche dir")),
        new Network(offline, cdn.url("/"), Map.of(), new Progress()));
  }

  private RuntimeDirectory publish(String version) throws IOException {
    RuntimeDirectory real =
        new Runtimes(
                new Cache(null),
                new Network(false, cdn.url("/none"), System.getenv(), new Progress()))
            .release(version);
    for (String name : RuntimeDirectory.filesIn(real.directory())) {
      cdn.serve(
          "/v" + version + "/full/" + name, Files.readAllBytes(real.directory().resolve(name)));
    }
    return real;
  }

  @ParameterizedTest
  @ValueSource(strings = {VERSION, "314.0.8"})
  @NeedsPyodide
  void turnsToTheCdnWithoutNpmAndThenNeedsNoNetwork(String version) throws IOException {
    RuntimeDirectory real = publish(version);
    RuntimeDirectory fetched = withoutNpm(false).release(version);
    assertThat(fetched.fingerprint()).isEqualTo(real.fingerprint());
    assertThat(withoutNpm(true).release(version)).isEqualTo(fetched);
  }

  @Test
  @NeedsPyodide
  void fetchesWithNpmIntoAnEmptyCache() throws IOException {
    RuntimeDirectory runtime =
        new Runtimes(
                new Cache(directory.resolve("cäche dir")),
                new Network(false, cdn.url("/none"), System.getenv(), new Progress()))
            .release(VERSION);
    assertThat(runtime.directory().resolve("pyodide.asm.wasm")).isNotEmptyFile();
    assertThat(cdn.requests()).isEmpty();
  }

  @Test
  @NeedsPyodide
  void replacesADamagedRuntime() throws IOException {
    RuntimeDirectory real = publish(VERSION);
    Path stdlib = withoutNpm(false).release(VERSION).directory().resolve("python_stdlib.zip");
    Files.writeString(stdlib, "cut");
    withoutNpm(false).release(VERSION);
    assertThat(stdlib).hasSameBinaryContentAs(real.directory().resolve("python_stdlib.zip"));
  }

  /**
   * Changes a byte but keeps the file's size, identity and time, as a fault of the disk or a
   * careless tool would.
   */
  private static void changeOneByte(Path file) throws IOException {
    FileTime time = Files.getLastModifiedTime(file);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.setLastModifiedTime(Files.write(file, bytes), time);
  }

  @ParameterizedTest
  @ValueSource(strings = {VERSION, "315.0.0a2"})
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no time of the last change")
  @NeedsPyodide
  void neverRunsARuntimeThatWasChangedInTheCache(String version) throws IOException {
    RuntimeDirectory real = publish(version);
    Path wasm = withoutNpm(false).release(version).directory().resolve("pyodide.asm.wasm");
    changeOneByte(wasm);
    assertThatThrownBy(() -> withoutNpm(true).release(version))
        .hasMessageContaining("its files have been changed");
    withoutNpm(false).release(version);
    assertThat(wasm).hasSameBinaryContentAs(real.directory().resolve("pyodide.asm.wasm"));
  }

  @Test
  @NeedsPyodide
  void refusesAKnownReleaseThatWasChangedOnTheWay() throws IOException {
    RuntimeDirectory real = publish(VERSION);
    cdn.serve("/v0.29.5/full/pyodide.mjs", "export const other = 1;".getBytes(UTF_8));
    assertThatThrownBy(() -> withoutNpm(false).release(VERSION))
        .hasMessageContainingAll("not those that Pyodide published", real.fingerprint());
    assertThatThrownBy(() -> withoutNpm(true).release(VERSION)).hasMessageContaining("not there");
  }

  @Test
  @NeedsPyodide
  void asksTheRegistryOfTheProjectsNpmrcInNpmsSpelling() throws IOException {
    Path project = Files.createDirectory(directory.resolve("my project"));
    Path real = publish("315.0.0a2").directory();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new GZIPOutputStream(packed))) {
      for (String name : RuntimeDirectory.filesIn(real)) {
        tar.putArchiveEntry(new TarArchiveEntry(real.resolve(name), "package/" + name));
        Files.copy(real.resolve(name), tar);
        tar.closeArchiveEntry();
      }
    }
    cdn.serve("/npm/packed.tgz", packed.toByteArray());
    cdn.serve(
        "/npm/pyodide",
        """
        {"name": "pyodide", "versions": {"315.0.0-alpha.2":
          {"name": "pyodide", "version": "315.0.0-alpha.2", "dist": {"tarball": "%s"}}}}
        """
            .formatted(cdn.url("/npm/packed.tgz"))
            .getBytes(UTF_8));
    Files.writeString(
        project.resolve(".npmrc"),
        "registry=%s\ncache=../npm-cache\nupdate-notifier=false\n".formatted(cdn.url("/npm/")));
    Map<String, String> env = new HashMap<>(System.getenv());
    env.keySet().removeIf(name -> name.toLowerCase(Locale.ROOT).startsWith("npm_config_"));

    RuntimeDirectory fetched =
        new Runtimes(
                new Cache(directory),
                new Network(false, cdn.url("/none"), env, new Progress()),
                project,
                "node")
            .release("315.0.0a2");
    assertThat(fetched.version()).isEqualTo("315.0.0a2");
    assertThat(cdn.requests()).contains("/npm/packed.tgz");
    assertThat(project.toFile().list()).containsExactly(".npmrc");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs a shell script")
  void usesTheNpmThatCameWithNodeIfNoOtherStarts() throws IOException {
    Path bin = Files.createDirectories(directory.resolve("node dir/bin"));
    Path node = bin.resolve("node");
    Files.writeString(
        node, "#!/bin/sh\nexec '%s' \"$@\"\n".formatted(Executables.find("node").orElseThrow()));
    Path shim =
        Files.writeString(bin.resolve("npm"), "#!/usr/bin/env node\nrequire('../lib/cli.js')");
    assertThat(List.of(node, shim)).allMatch(file -> file.toFile().setExecutable(true));
    Map<String, String> env = Map.of("PATH", bin.toString());
    assertThatThrownBy(() -> fetchWith(env, "node")).hasMessageContaining("MODULE_NOT_FOUND");

    Path script = bin.resolveSibling("lib/node_modules/npm/bin/npm-cli.js");
    Files.createDirectories(script.getParent());
    Files.writeString(script, "console.error('bundled', process.argv[3]); process.exit(1)");
    assertThatThrownBy(() -> fetchWith(env, "node")).hasMessageContaining("bundled pyodide@0.29.5");
    assertThatThrownBy(() -> fetchWith(Map.of(), node.toString()))
        .hasMessageContaining("bundled pyodide@0.29.5");

    Files.writeString(shim, "#!/bin/sh\necho from the PATH >&2; [ \"$1\" = --version ]");
    assertThatThrownBy(() -> fetchWith(env, "node")).hasMessageContaining("from the PATH");
  }

  private void fetchWith(Map<String, String> env, String node) {
    new Runtimes(
            new Cache(directory),
            new Network(false, cdn.url("/none"), env, new Progress()),
            directory,
            node)
        .release(VERSION);
  }

  @Test
  @NeedsPyodide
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
  @NeedsPyodide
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
