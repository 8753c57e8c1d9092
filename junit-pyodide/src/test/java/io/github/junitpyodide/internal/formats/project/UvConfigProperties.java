package io.github.junitpyodide.internal.formats.project;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.project.UvConfig.UvIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

class UvConfigProperties {
  private static final String TEXT =
      """
      [tool.uv]
      required-version = ">=0.5"
      no-index = true
      find-links = ["wheels"]
      extra-index-url = ["https://example.org/extra"]
      index = [{ name = "ours", url = "https://example.org/ours", explicit = true }]

      [tool.uv.pip]
      no-index = false
      index-url = "https://example.org/main"
      """;

  private Path directory;

  @BeforeProperty
  void start() throws IOException {
    directory = Files.createTempDirectory("uv-config");
  }

  @AfterProperty
  void end() throws IOException {
    Files.deleteIfExists(directory.resolve("pyproject.toml"));
    Files.delete(directory);
  }

  private Optional<UvConfig> read(String text) throws IOException {
    return UvConfig.read(Files.writeString(directory.resolve("pyproject.toml"), text));
  }

  @Property(seed = "1")
  void theTableForPipWinsHoweverTheFileIsSaved(@ForAll boolean hasMark, @ForAll boolean hasCrlf)
      throws IOException {
    UvConfig config =
        read((hasMark ? "\uFEFF" : "") + (hasCrlf ? TEXT.replace("\n", "\r\n") : TEXT))
            .orElseThrow();
    assertThat(config.indexes())
        .containsExactly(
            UvIndex.of("https://example.org/main", true),
            new UvIndex("ours", "https://example.org/ours", false, true, false),
            UvIndex.of("https://example.org/extra", false));
    assertThat(config.noIndex()).isFalse();
    assertThat(config.findLinks()).containsExactly("wheels");
    assertThat(config.requiredVersion().contains("0.4")).isFalse();
    assertThat(read("[tool.other]")).isEmpty();
  }

  @Property(seed = "1", tries = 300)
  void aDamagedFileIsReadOrRefusedByName(
      @ForAll @IntRange(max = 1000) int position,
      @ForAll @IntRange(max = 12) int removed,
      @ForAll @StringLength(max = 3) @Chars({'[', ']', '{', '"', '=', '\n', '1', '.'}) String added)
      throws IOException {
    int start = position % TEXT.length();
    try {
      read(
          TEXT.substring(0, start)
              + added
              + TEXT.substring(Math.min(TEXT.length(), start + removed)));
    } catch (PyodideSetupException e) {
      assertThat(e).hasMessageContaining("pyproject.toml");
    }
  }
}
