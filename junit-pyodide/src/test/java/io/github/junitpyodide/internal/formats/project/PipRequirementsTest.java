package io.github.junitpyodide.internal.formats.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipRequirementsTest {
  private static final String HASH = "sha256:" + "ab".repeat(32);

  @TempDir Path directory;

  private PipRequirements read(String text) throws IOException {
    PipRequirements read = new PipRequirements(Map.of("TOKEN", "t"));
    read.addFile(Files.writeString(directory.resolve("r.txt"), text), directory);
    return read;
  }

  private static List<String> described(List<Dependency> all) {
    return all.stream().map(each -> each.position().line() + " " + each.requirement()).toList();
  }

  @Test
  void readsWhatPipReads() throws IOException {
    Files.createDirectory(directory.resolve("sub"));
    Files.writeString(directory.resolve("sub/more.txt"), "more\n--constraint=pins.txt");
    Files.writeString(directory.resolve("sub/pins.txt"), "a<9");
    PipRequirements read =
        read(
            """
        # comment \\
        a[x]>=1,\\
          <2  # why
        -rsub\\more.txt
        --extra-index https://${TOKEN}@example.invalid/${UNSET}
        https://example.invalid/b-1-py3-none-any.whl#x ; os_name == 'posix'
        -e .[test]
        --no-binary :all:
        """);
    assertThat(described(read.requirements()))
        .containsExactly(
            "2 a[x]>=1,  <2", "1 more", "6 b @ https://example.invalid/b-1-py3-none-any.whl#x");
    assertThat(described(read.constraints())).containsExactly("1 a<9");
    assertThat(read.indexOptions())
        .containsExactly(
            new IndexOption("--extra-index-url", "https://t@example.invalid/${UNSET}"));
    assertThat(read.sources())
        .map(source -> List.of(source.directory(), source.extras()))
        .containsExactly(List.of(directory, List.of("test")));
    assertThat(read.warnings())
        .singleElement()
        .asString()
        .contains("line 8: --no-binary is ignored");
  }

  @Test
  void readsHashesOnContinuedLines() throws IOException {
    String other = "sha512:" + "0".repeat(128);
    assertThat(
            read("a==1 ; os_name == 'posix' \\\n  --hash="
                    + HASH
                    + " \\\n  --hash "
                    + other
                    + "\n  # via b")
                .requirements())
        .flatMap(Dependency::hashes)
        .containsExactly(HASH, other);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a~b=1                       | line 2: "b=1" is not a valid requirement
      --no-deps                   | line 1: the option --no-deps is not supported
      -r                          | line 1: -r needs a value
      ~-r r.txt                   | line 2: requirements files include each other
      -c absent.txt               | line 1: --constraint names
      -r https://u:p@x.invalid/r  | line 1: --requirement names the URL https://****@x.invalid/r
      a==1 --hash=md5:00          | line 1: --hash is "md5:00"
      a==1~--hash=HASH            | line 2: --hash follows no requirement
      a==1 --hash=HASH~b==1       | line 2: b==1 has no hash
      a>=1 --hash=HASH            | line 1: a>=1 is not pinned
      --require-hashes~a==1       | line 2: a==1 has no hash
      ./renamed.whl               | line 1: "renamed.whl" is not the name of a wheel
      """)
  void namesTheLineOfAMistake(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('~', '\n').replace("HASH", HASH)))
        .isInstanceOf(PyodideSetupException.class)
        .hasMessageContaining("r.txt, " + message);
  }

  @Test
  void refusesInputPastTheLimits() throws IOException {
    assertThatThrownBy(() -> read("a\n".repeat(10_001))).hasMessageContaining("limit of 10000");
    Files.createFile(directory.resolve("empty.txt"));
    assertThatThrownBy(() -> read("-r empty.txt\n".repeat(100)))
        .hasMessageContaining("limit of 100 ");
  }
}
