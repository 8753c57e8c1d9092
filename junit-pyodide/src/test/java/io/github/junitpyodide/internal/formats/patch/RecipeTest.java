package io.github.junitpyodide.internal.formats.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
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

class RecipeTest {
  private static final String RECIPE =
      """
      package:
        name: My.Lib
        version: 1.10 # not 1.1
        top-level: &modules
          - my_lib
          - no
      source:
        patches: [patches/é.patch]
        extras:
          - [extras/a, b]
      build:
        script: |
          echo "name: other"
      requirements:
        host:
          - libother
        run: *modules
      test:
        imports:
      """;

  @TempDir Path directory;

  private Recipe read(String text) throws IOException {
    return Recipe.read(Files.writeString(directory.resolve("meta.yaml"), text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void valuesStayAsTheyAreWritten(String charset) throws IOException {
    Path file = directory.resolve("meta.yaml");
    Files.writeString(file, "\uFEFF" + RECIPE.replace("\n", "\r\n"), Charset.forName(charset));
    List<String> modules = List.of("my_lib", "no");
    assertThat(Recipe.read(file))
        .isEqualTo(
            new Recipe(
                file,
                "My.Lib",
                "1.10",
                List.of("patches/é.patch"),
                modules,
                modules,
                false,
                false));
  }

  @Test
  void testImportsWinOverTopLevel() throws IOException {
    assertThat(read(RECIPE + "    - my_lib.inner").imports()).containsExactly("my_lib.inner");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''                                                 | has no package/name",
        "package:~  name: a                                 | has no package/version",
        "package: &p~  name: a~  <<: *p                     | line 3: *p stands inside",
        "&all~package:~  name: a~  more: {<<: [*all]}       | line 4: *all stands inside",
        "package: {name: a, version: 1}~test: &t~  x: [*t]  | line 3: *t stands inside",
        "just text                                          | line 1: keys such as",
        "package:~\tname: a                                 | line 2: found character",
        "package:~  name: a~  name: b                       | line 3: the key \"name\" stands twice",
        "package:~  name: a~  version: {{ v }}              | line 3: package/version must be one",
        "package: {name: a, version: 1}~source:~ patches: x | line 3: source/patches must be a list"
      })
  void aBrokenRecipeIsRefusedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('~', '\n')))
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContainingAll("meta.yaml", message);
  }

  @Test
  void aMappingCanBeMergedIntoOthersManyTimes() throws IOException {
    StringBuilder text = new StringBuilder("m0: &m0 {name: a}\n");
    for (int level = 1; level <= 24; level++) {
      text.append("m%d: &m%1$d {<<: [*m%d, *m%2$d]}\n".formatted(level, level - 1));
    }
    assertThat(read(text + "package: {<<: *m24, version: 1}").name()).isEqualTo("a");
  }

  @Test
  void aRecipePastALimitIsRefused() {
    assertThatThrownBy(() -> read("#".repeat(2 << 20))).hasMessageContaining("1 MiB");
    assertThatThrownBy(() -> read("[".repeat(100_000))).isInstanceOf(PyodideSetupException.class);
  }
}
