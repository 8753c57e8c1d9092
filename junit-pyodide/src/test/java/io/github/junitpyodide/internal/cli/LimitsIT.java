package io.github.junitpyodide.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.testing.Jvm;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the real jar in a small heap on input that is past each limit. */
class LimitsIT {
  @TempDir Path directory;

  private void assertRefused(int status, String reason, String... args) throws Exception {
    assertEnds("-Xmx256m", status, reason, args);
  }

  private void assertEnds(String heap, int status, String output, String... args) throws Exception {
    ProcessBuilder jvm = Jvm.cliJar(heap);
    jvm.command().addAll(List.of(args));
    Process process = jvm.directory(directory.toFile()).redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains(output);
    assertThat(process.waitFor()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "'[', 100000, 64 levels",
    "'{},', 5000000, '1,000,000 JSON tokens'",
    "'0,', 9000000, 16 MiB"
  })
  void refusesALockfile(String piece, int times, String reason) throws Exception {
    Files.writeString(directory.resolve("pyodide-lock.json"), "[" + piece.repeat(times));
    assertRefused(2, reason, "lock", "tree");
  }

  @Test
  void refusesAWheelWithTooManyEntries() throws Exception {
    TestWheel wheel = TestWheel.pure("a", "1");
    IntStream.range(0, Archive.MAX_ENTRIES).forEach(i -> wheel.file("a/" + i, ""));
    assertRefused(1, "100,000 entries", "check", wheel.in(directory).toString());
  }

  @Test
  void refusesAWheelThatUnpacksToTooMuch() throws Exception {
    Path wheel = directory.resolve("a-1-py3-none-any.whl");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(wheel))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("zeros"));
      byte[] mebibyte = new byte[1 << 20];
      for (int i = 0; i <= 1024; i++) {
        zip.write(mebibyte);
      }
    }
    assertRefused(1, "1 GiB", "check", wheel.toString());
  }

  @Test
  void mergesALargeReportOrSaysThatTheHeapIsTooSmall() throws Exception {
    Path report = directory.resolve("report.json");
    try (Writer out = Files.newBufferedWriter(report)) {
      out.write("{\"format\":\"junit-pyodide-report\",\"version\":1,\"cells\":[\"a\"],\"tests\":[");
      for (int test = 0; test < 400_000; test++) {
        out.write(
            (test == 0 ? "" : ",")
                + "{\"id\":\"/tests%2Ftest_a.py/test_"
                + test
                + "\",\"names\":[\"tests/test_a.py\",\"test_"
                + test
                + "\"],\"results\":[{\"cell\":0,\"outcome\":\"passed\",\"millis\":1}]}");
      }
      out.write("]}");
    }
    assertThat(Files.size(report)).isGreaterThan(48 << 20);
    assertEnds("-Xmx32m", 2, "do not fit in the JVM's heap", "report", "merge", "report.json");
    assertThat(directory.resolve("junit-pyodide-report")).doesNotExist();
    assertEnds("-Xmx256m", 0, "400000 tests in 1 cell", "report", "merge", "report.json");
  }

  @Test
  void refusesAHugeReport() throws Exception {
    try (RandomAccessFile report =
        new RandomAccessFile(directory.resolve("report.json").toFile(), "rw")) {
      report.setLength(257 << 20);
    }
    assertRefused(2, "256 MiB", "report", "merge", "report.json");
  }

  @Test
  void refusesHugeMetadata() throws Exception {
    assertRefused(
        1,
        "16 MiB",
        "check",
        TestWheel.pure("a", "1")
            .header("Summary: " + "x".repeat(17 << 20))
            .in(directory)
            .toString());
  }
}
