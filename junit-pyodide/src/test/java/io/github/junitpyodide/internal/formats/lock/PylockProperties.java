package io.github.junitpyodide.internal.formats.lock;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class PylockProperties {
  private static final Target TARGET = new Target("3.13.2", "4.0.9", "2025_0");

  /** The wheel tags, with the best first. The last two do not fit the target. */
  private static final List<String> TAGS =
      List.of(
          "cp313-cp313-pyemscripten_2025_0_wasm32",
          "cp313-cp313-pyodide_2025_0_wasm32",
          "cp310-abi3-pyemscripten_2025_0_wasm32",
          "py2.py3-none-any",
          "cp314-cp314-pyemscripten_2026_0_wasm32",
          "cp313-cp313-win32");

  private static Pylock read(String text) throws IOException {
    Path file = Files.createTempFile("pylock.", ".toml");
    try {
      return Pylock.read(Files.writeString(file, text));
    } finally {
      Files.delete(file);
    }
  }

  /** uv writes wheels as inline tables with a URL alone, and pip as tables with a name. */
  private static String lockfile(List<String> tags, boolean inline) {
    String wheel =
        inline
            ? "{ url = \"https://example.org/a-1%%2Bb-%s.whl\", size = 1, hashes = { sha256 = \"%s\" } },\n"
            : "[[packages.wheels]]\nname = \"a-1+b-%s.whl\"\nurl = 'https://example.org/a'\n[packages.wheels.hashes]\nsha256 = \"%s\"\n";
    String wheels =
        tags.stream().map(tag -> wheel.formatted(tag, Hashes.sha256(tag))).collect(joining());
    return "lock-version = \"1.0\"\n[[packages]]\nname = \"a\"\nversion = \"1+b\"\nmarker = \"os_name != 'nt'\"\n"
        + (inline ? "wheels = [\n" + wheels + "]\n" : wheels);
  }

  @Provide
  Arbitrary<List<String>> tags() {
    return Arbitraries.of(TAGS).list().uniqueElements().ofMaxSize(TAGS.size());
  }

  @Provide
  Arbitrary<String> pieces() {
    return Arbitraries.of(
        "",
        "\"",
        "'",
        "\"\"\"",
        "\\",
        "\\u12",
        "\\UFFFFFFFF",
        "[",
        "]",
        "[[",
        "{",
        "}",
        "=",
        ".",
        ",",
        "#",
        "\n",
        "\r",
        "\0",
        "-",
        "%",
        "1e999",
        "0x",
        "2026-13-45T99:00:00Z",
        "true",
        "\nwheels = 1\n",
        "\narchive = []\n",
        "\n[packages]\n");
  }

  @Property(seed = "1", tries = 200)
  void theBestWheelIsChosenInAnyOrderAndStyle(
      @ForAll("tags") List<String> tags, @ForAll boolean inline) throws IOException {
    PylockPackage entry =
        read(lockfile(tags, inline)).select(TARGET, List.of(), List.of()).get("a");
    assertThat(entry.wheelFor(TARGET).map(wheel -> wheel + " " + wheel.sha256()))
        .isEqualTo(
            TAGS.stream()
                .limit(4)
                .filter(tags::contains)
                .findFirst()
                .map(tag -> "a-1+b-" + tag + ".whl " + Hashes.sha256(tag)));
  }

  @Property(seed = "1", tries = 2000, generation = GenerationMode.RANDOMIZED)
  void aDamagedFileIsReadOrRefusedByName(
      @ForAll boolean inline,
      @ForAll Random random,
      @ForAll @IntRange(max = 12) int removed,
      @ForAll("pieces") String piece)
      throws IOException {
    StringBuilder text = new StringBuilder(lockfile(TAGS.subList(3, 4), inline));
    int at = random.nextInt(text.length());
    try {
      for (PylockPackage entry :
          read(text.replace(at, at + removed, piece).toString())
              .select(TARGET, List.of(), List.of())
              .values()) {
        entry
            .wheelFor(TARGET)
            .ifPresent(wheel -> assertThat(wheel.name().project()).isEqualTo(entry.name()));
      }
    } catch (PyodideSetupException e) {
      assertThat(e).hasMessageContaining("pylock.");
    }
  }
}
