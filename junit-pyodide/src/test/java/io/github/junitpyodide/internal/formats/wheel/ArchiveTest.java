package io.github.junitpyodide.internal.formats.wheel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest {
  private static final Target GUEST = new Target("3.13.2", "4.0.9", "2025_0");
  private static final String SITE = GUEST.sitePackages();

  @TempDir Path directory;

  private static void assertRefused(Path file, String reason) {
    assertThatThrownBy(() -> Wheel.open(file).checked().archive().verify())
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll(file.getFileName().toString(), reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"../../x", "a/../../x", "/etc/x", "C:/x", "a\\..\\x", "a-1.data/data/../x"})
  void refusesAnEntryThatLeavesItsDirectory(String entry) throws IOException {
    assertRefused(TestWheel.pure("a", "1").file(entry, "").in(directory), entry);
  }

  @ParameterizedTest
  @CsvSource({
    "<!DOCTYPE html><html>, web page",
    "'', empty",
    "version https://git-lfs.example.invalid/spec/v1, git lfs pull"
  })
  void saysWhatAFileIsIfItIsNoArchive(String content, String reason) throws IOException {
    assertRefused(Files.writeString(directory.resolve("a-1-py3-none-any.whl"), content), reason);
  }

  @Test
  void refusesAZipThatIsCutOff() throws IOException {
    Path file = TestWheel.pure("a", "1").in(directory);
    assertRefused(Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 300)), "cut off");
  }

  @ParameterizedTest
  @CsvSource({
    "24, 2000000000, more than 1 GiB",
    "24, 1, size or checksum",
    "16, 7, size or checksum"
  })
  void holdsAnEntryToWhatItDeclares(int field, int value, String reason) throws IOException {
    Path file = TestWheel.pure("a", "1").in(directory);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    int centralDirectory = bytes.getInt(bytes.limit() - 6);
    assertRefused(Files.write(file, bytes.putInt(centralDirectory + field, value).array()), reason);
  }

  @Test
  void refusesARenamedWheel() throws IOException {
    Path file = TestWheel.pure("a", "1").in(directory);
    assertRefused(
        Files.copy(file, directory.resolve("a-2-py3-none-any.whl")),
        "version \"1\" by its METADATA");
    assertRefused(
        Files.copy(file, directory.resolve("b-1-py3-none-any.whl")), "exactly one .dist-info");
    assertRefused(
        Files.copy(file, directory.resolve("a-1-py3-none-any (1).whl")), "not the name of a wheel");
  }

  @Test
  void refusesALinkInATarFile() throws IOException {
    Path file = directory.resolve("a.tar.gz");
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
      tar.putArchiveEntry(new TarArchiveEntry("shortcut", TarConstants.LF_SYMLINK));
      tar.closeArchiveEntry();
    }
    assertThatThrownBy(() -> Archive.open(file)).hasMessageContaining("the link \"shortcut\"");
  }

  @Test
  void refusesANewerWheelFormat() throws IOException {
    assertRefused(
        TestWheel.pure("a", "1").file("a-1.dist-info/WHEEL", "Wheel-Version: 2.0").in(directory),
        "Wheel-Version 2.0");
  }

  @Test
  void readsFoldedHeadersWithWindowsLineEnds() throws IOException {
    Wheel wheel =
        Wheel.open(
            TestWheel.pure("a", "1")
                .header(
                    "License: one\r\n  \r\n two\r\nrequires-dist: b\r\n >=2\r\nRequires-Python: >=3.6.*\r")
                .in(directory));
    assertThat(wheel.requirements(GUEST, "")).map(Requirement::toString).containsExactly("b>=2");
    assertThat(wheel.fits(GUEST)).isTrue();
  }

  @Test
  void installsAsPyodideDoesAndRecordsEachFile() throws IOException {
    TestWheel wheel = TestWheel.pure("a", "1").file("a/x,y.txt", "");
    Stream.of("purelib/p.py", "platlib/q.py", "data/share/d", "scripts/s", "headers/h.h")
        .forEach(name -> wheel.file("a-1.data/" + name, ""));
    Map<String, String> files = new HashMap<>();
    Installation.of(Wheel.open(wheel.in(directory)), GUEST, SITE)
        .write("origin", (path, content) -> files.put(path, new String(content, UTF_8)));

    String empty = ",sha256=47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU,0";
    assertThat(files)
        .containsKeys(
            SITE + "/a/__init__.py",
            SITE + "/a-1.data/purelib/p.py",
            SITE + "/a-1.data/data/share/d",
            "/share/d")
        .doesNotContainKeys(SITE + "/p.py", SITE + "/q.py", "/bin/s")
        .containsEntry(SITE + "/a-1.dist-info/INSTALLER", "junit-pyodide\n")
        .containsEntry(SITE + "/a-1.dist-info/PYODIDE_SOURCE", "origin");
    assertThat(files.get(SITE + "/a-1.dist-info/RECORD").lines())
        .hasSize(files.size())
        .contains(
            "a-1.data/purelib/p.py" + empty,
            "../../../share/d" + empty,
            "\"a/x,y.txt\"" + empty,
            "a-1.dist-info/RECORD,,");
  }

  @Test
  void warnsOfAnUnknownDataDirectory() throws IOException {
    Installation installation =
        Installation.of(
            Wheel.open(TestWheel.pure("a", "1").file("a-1.data/other/x", "").in(directory)),
            GUEST,
            SITE);
    assertThat(installation.warnings())
        .singleElement()
        .asString()
        .contains("a-1-py3-none-any.whl", "files in other of its .data directory");
  }
}
