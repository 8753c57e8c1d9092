package io.github.junitpyodide.internal.run.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class KnownFailuresProperties {
  private static final String FILE =
      "# é\nskip(0.27, NODE) a.py::test_é  # café #1\n\nxfail b/ # directory\nxfail(>=0.28, <0.30) c.py # range";

  private static List<KnownFailures.Rule> read(byte[] file) throws IOException {
    return KnownFailures.read(
        "known.txt",
        new ByteArrayInputStream(file),
        Engine.NODE,
        Set.of("0.27", ">=0.28, <0.30")::contains);
  }

  private static boolean covers(String pattern, String id) throws IOException {
    return new KnownFailures(read(("xfail " + pattern + " # why").getBytes(UTF_8)))
        .find(id)
        .isPresent();
  }

  @Example
  void aFileAsPeopleSaveItIsTheSame() throws IOException {
    List<KnownFailures.Rule> clean = read(FILE.getBytes(UTF_8));
    assertThat(clean)
        .extracting(KnownFailures.Rule::reason)
        .containsExactly("café #1", "directory", "range");
    for (String text :
        List.of(
            FILE.replace("\n", "\r\n"),
            FILE.replace("\n", "\r"),
            FILE.replace("\n", " \t\n") + "\n\n",
            FILE.replace(") ", ")\t"))) {
      for (String charset : List.of("UTF-8", "UTF-16", "windows-1252")) {
        assertThat(read(text.getBytes(charset))).isEqualTo(clean);
      }
      assertThat(read(("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE))).isEqualTo(clean);
      assertThat(read(("\uFEFF" + text).getBytes(UTF_8))).isEqualTo(clean);
      assertThat(read(text.replace(' ', '\u00a0').getBytes(UTF_8))).isEqualTo(clean);
    }
  }

  @Example
  void aPatternCoversWholeNames() throws IOException {
    for (String pattern :
        List.of("t", "t/", "t/a.py", "t/a.py::test_x", "*::test_x", "t/*[1.5]", "*")) {
      assertThat(covers(pattern, "t/a.py::test_x[1.5]")).as(pattern).isTrue();
    }
    for (String pattern :
        List.of("t/a.py::test", "a.py", "*::test_x[1]", "t/a.py::test_x[1", "*_y")) {
      assertThat(covers(pattern, "t/a.py::test_x[1.5]")).as(pattern).isFalse();
    }
  }

  @Example
  void aWrongLineIsNamed() {
    Map.of(
            "\nfail a # b",
            "known.txt:2: The line does not start",
            "skip a",
            "has no reason",
            "skip # b",
            "names no test",
            " ".repeat(KnownFailures.LARGEST_FILE + 1),
            "4 MB")
        .forEach(
            (file, message) ->
                assertThatThrownBy(() -> read(file.getBytes(UTF_8)))
                    .isInstanceOf(PyodideSetupException.class)
                    .hasMessageContaining(message));
  }

  @Provide
  Arbitrary<String> ids() {
    return Arbitraries.strings()
        .withChars("ab/:[].()\\$ é*")
        .ofMinLength(1)
        .ofMaxLength(12)
        .map(id -> "x" + id + "x");
  }

  @Property(seed = "1")
  void anIdCoversItself(@ForAll("ids") String id) throws IOException {
    assertThat(covers(id, id)).isTrue();
    assertThat(covers(id, "y" + id)).isFalse();
  }

  @Property(seed = "2")
  void anyBytesAreReadOrRefused(@ForAll byte[] noise, @ForAll boolean startsWell)
      throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write((startsWell ? "skip(" : "").getBytes(UTF_8));
    file.write(noise);
    try {
      assertThat(read(file.toByteArray())).allMatch(each -> !each.reason().isEmpty());
    } catch (PyodideSetupException e) {
      assertThat(e).hasMessageStartingWith("known.txt:");
    }
  }

  @Property(seed = "3")
  void aNameIsInOneShard(@ForAll String name, @ForAll @IntRange(min = 1, max = 20) int count) {
    assertThat(
            IntStream.rangeClosed(1, count)
                .filter(number -> Shard.parse(number + "/" + count).orElseThrow().holds(name)))
        .hasSize(1);
  }

  /**
   * Jobs with different versions of this library must agree. The hash of "abc" starts with
   * ba7816bf8f01.
   */
  @Example
  void theShardOfANameIsFixed() {
    assertThat(new Shard(1, 1000).numberOf("abc")).isEqualTo(0xba7816bf8f01L % 1000 + 1);
  }
}
