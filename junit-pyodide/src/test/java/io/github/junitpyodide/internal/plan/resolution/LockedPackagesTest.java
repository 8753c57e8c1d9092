package io.github.junitpyodide.internal.plan.resolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.junitpyodide.internal.fetch.LoopbackServer;
import io.github.junitpyodide.internal.formats.wasm.TestModule;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@NeedsPyodide
class LockedPackagesTest {
  @AutoClose final LoopbackServer server = new LoopbackServer();
  private TestSpec request;
  private Path wheel;
  private Map<String, Object> entry;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory).on("0.29.5");
    request.cdnUrl = server.url("/cdn");
    request.packages = List.of("a");
    wheel = TestWheel.pure("a", "1").in(request.directory);
    entry = TestSpec.entry(wheel);
    request.lock(Map.of("a", entry));
  }

  @Test
  void loadsANameInAnySpellingOnceAndFirst() throws IOException {
    request.lockfile =
        Files.copy(
                Path.of(System.getProperty("test.root"), "fixtures", "lockfiles", "small.json"),
                request.directory.resolve("small.json"))
            .toString();
    TestWheel.pure("app", "2.0").in(request.directory);
    TestWheel.pure("My.Lib", "1.0").in(request.directory);
    new TestWheel("six", "1.17.0", "py2.py3-none-any").in(request.directory);
    request.packages = List.of("app>=2", "MY.lib");
    assertThat(request.planned()).containsExactly("six 1.17.0", "My.Lib 1.0", "app 2.0");
    request.packages = List.of("app>=3");
    request.assertRefused("app>=3", "has app 2.0");
  }

  @Test
  void suggestsAName() {
    request.lockfile = null;
    request.packages = List.of("nunpy");
    request.assertRefused("Did you mean numpy?");
  }

  @Test
  void letsALocalWheelWin() throws IOException {
    request.wheels = List.of(TestWheel.pure("a", "2").in(request.directory).toString());
    assertThat(request.planned()).containsExactly("a 2");
  }

  @Test
  void listsThePlacesTried() throws IOException {
    Files.delete(wheel);
    request.assertRefused(
        wheel + ": not there", "the cache", "the package index, as a==1", "junit.pyodide.offline");
  }

  @Test
  void showsBothHashes() throws IOException {
    TestWheel.pure("a", "1").file("more.py", "").in(request.directory);
    request.assertRefused((String) entry.get("sha256"), Hashes.sha256(wheel));
  }

  @Test
  void downloadsAUrlOnceAndKeepsOnlyTheRightFile() throws IOException {
    wheel = Files.move(wheel, request.directory.resolveSibling(wheel.getFileName()));
    entry.put("file_name", server.url("/a-1-py3-none-any.whl?token=1"));
    request.lock(Map.of("a", entry));
    request.offline = false;
    server.serve("/a-1-py3-none-any.whl", new byte[] {1});
    request.assertRefused("is not the one that the lockfile");
    assertThat(request.inputs().cache().directory().resolve("files")).doesNotExist();

    server.serve("/a-1-py3-none-any.whl", Files.readAllBytes(wheel));
    assertThat(request.planned()).containsExactly("a 1");
    assertThat(request.planned()).containsExactly("a 1");
    assertThat(server.requests()).hasSize(2);

    Files.writeString(
        request.inputs().cache().placeOf(Hashes.sha256(wheel), "a-1-py3-none-any.whl"), "damaged");
    assertThat(request.planned()).containsExactly("a 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://127.0.0.1:9/files/", "emfs:/tmp/", "file:///gone/", "/gone/"})
  void findsTheFileOfAFrozenEntryBesideTheLockfile(String place) throws IOException {
    entry.put("file_name", place + wheel.getFileName());
    entry.keySet().removeAll(List.of("package_type", "unvendored_tests"));
    request.lock(Map.of("a", entry));
    assertThat(request.planned()).containsExactly("a 1");
    TestWheel.pure("a", "1").file("more.py", "").in(request.directory);
    request.assertRefused(wheel + ": it has another sha256 than the entry");
  }

  @Test
  void takesAFrozenEntryOfTheDistributionFromTheMirror() throws IOException {
    request.distribute(TestWheel.pure("a", "1"));
    Path shipped = Path.of(request.dist).resolve(wheel.getFileName());
    entry = TestSpec.entry(shipped);
    entry.put("file_name", server.url("/elsewhere/" + wheel.getFileName()));
    request.lock(Map.of("a", entry));
    server.serve("/cdn/v0.29.5/full/" + wheel.getFileName(), Files.readAllBytes(shipped));
    Files.delete(shipped);
    Files.delete(wheel);
    request.offline = false;
    assertThat(request.planned()).containsExactly("a 1");
    assertThat(server.requests()).singleElement().asString().startsWith("/cdn/");
  }

  @Test
  void showsNoSecretOfAFileName() throws IOException {
    byte[] content = Files.readAllBytes(wheel);
    Files.delete(wheel);
    request.offline = false;
    String url = server.url("/" + wheel.getFileName()).replace("://", "://me:SECRET@");
    for (String place :
        List.of("wheels/" + wheel.getFileName(), url.replace("/a-", "/|/a-"), url)) {
      entry.put("file_name", place + "?token=SECRET");
      request.lock(Map.of("a", entry));
      StringWriter trace = new StringWriter();
      catchThrowable(request::plan).printStackTrace(new PrintWriter(trace));
      assertThat(trace.toString()).contains("is not available").doesNotContain("SECRET");
    }
    server.requireLogin("me", "SECRET");
    server.serve("/" + wheel.getFileName(), content);
    assertThat(request.printed()).contains("Fetching").doesNotContain("SECRET");
    assertThat(server.requests()).last().asString().endsWith("?token=SECRET");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void asksTheCdnForTheRuntimesOwnEntries(boolean copiedLockfile) throws IOException {
    request.lockfile =
        copiedLockfile
            ? Files.copy(
                    Path.of(request.dist, "pyodide-lock.json"),
                    request.directory.resolve("copy.json"))
                .toString()
            : null;
    request.packages = List.of("libopenssl");
    request.offline = false;
    request.assertRefused(server.url("/cdn/v0.29.5/full/libopenssl-1.1.1w.zip") + ": HTTP 404");
  }

  @Test
  void installsEachKindOfEntryInItsPlace() throws IOException {
    TestWheel.zip(
        request.directory.resolve("lib.zip"), Map.of("libh.so", new TestModule().bytes()));
    TestWheel.zip(
        request.directory.resolve("mod.zip"),
        Map.of("_mod.so", new TestModule().needs("libh.so").bytes()));
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(
            Files.newOutputStream(request.directory.resolve("mod-tests.tar")), "UTF-8")) {
      tar.putArchiveEntry(new TarArchiveEntry("./mod/tests/test_é.py"));
      tar.closeArchiveEntry();
    }
    request.lock(
        Map.of(
            "lib",
                Map.of(
                    "version",
                    "1.1w",
                    "file_name",
                    "lib.zip",
                    "install_dir",
                    "dynlib",
                    "package_type",
                    "shared_library",
                    "shared_library",
                    true),
            "mod",
                Map.of(
                    "version",
                    "1",
                    "file_name",
                    request.directory.resolve("mod.zip").toUri().toString(),
                    "install_dir",
                    "stdlib",
                    "package_type",
                    "cpython_module",
                    "depends",
                    List.of("lib")),
            "mod-tests",
                Map.of("version", "1", "file_name", "mod-tests.tar", "depends", List.of("mod"))));
    request.packages = List.of("mod-tests");
    List<String> paths = new ArrayList<>();
    for (PlannedPackage planned : request.plan().setup().packages()) {
      planned.install((path, content) -> paths.add(path + " " + planned.sharedLibrary()));
    }
    assertThat(paths)
        .containsExactly(
            "/usr/lib/libh.so true",
            "/lib/python3.13/site-packages/_mod.so false",
            "/lib/python3.13/site-packages/mod/tests/test_é.py false");
    assertThat(Releases.select("0.26").get(0).directoryFor("stdlib")).isEqualTo("/lib/python3.12");
  }

  @Test
  void endsOnALongCycle() {
    Map<String, Map<String, Object>> entries = new HashMap<>();
    for (int i = 0; i < 4000; i++) {
      entries.put(
          "p" + i,
          Map.of(
              "version",
              "1",
              "file_name",
              "a-1-py3-none-any.whl",
              "depends",
              List.of("p" + (i + 1) % 4000)));
    }
    request.lock(entries);
    request.packages = List.of("p0");
    assertThat(request.planned()).hasSize(4000).startsWith("p3999 1").endsWith("p0 1");
  }
}
