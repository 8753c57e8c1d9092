package io.github.junitpyodide.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README's install command in a copy of the repository. */
class InstallIT {
  private static final Path ROOT = Path.of(System.getProperty("test.root"));

  @TempDir Path clone;

  private void copySources(Path directory) throws IOException {
    try (Stream<Path> children = Files.list(directory)) {
      for (Path child : children.toList()) {
        if (!List.of("target", ".git").contains(child.getFileName().toString())) {
          Files.copy(child, clone.resolve(ROOT.relativize(child).toString()));
          if (Files.isDirectory(child)) {
            copySources(child);
          }
        }
      }
    }
  }

  @Test
  void needsOnlyAJdkAndMavenAndRunsNoTest() throws Exception {
    assertThat(ROOT.resolve("README.md")).content().contains("mvn -DskipTests install ");
    copySources(ROOT);
    // Zig, Node and the linters are all installed by Python.
    MavenRun install =
        MavenRun.of(
            clone,
            System.getProperty("test.maven.jdk"),
            List.of(
                "-DskipTests",
                "install",
                "-Dpython=absent",
                "-Dmaven.install.skip",
                "-Dmaven.repo.local=" + System.getProperty("test.repository")));

    assertThat(install.status()).as(install.log()).isZero();
    assertThat(install.log()).doesNotContain("Tests run:");
    String stem =
        "junit-pyodide/target/junit-pyodide-" + System.getProperty("test.library.version");
    assertThat(List.of("", "-cli", "-sources", "-javadoc"))
        .allSatisfy(
            classifier -> assertThat(clone.resolve(stem + classifier + ".jar")).isNotEmptyFile());
    assertThat(clone.resolve("junit-pyodide/target"))
        .isDirectoryContaining("glob:**/junit_pyodide-*-py3-none-any.whl");
  }

  @Test
  void theCommandLinesJarListsTheLicencesOfWhatItBundles() throws IOException {
    try (ZipFile jar = new ZipFile(System.getProperty("test.cli.jar"))) {
      String licences =
          new String(
              jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY.txt")).readAllBytes(), UTF_8);
      List<String> bundled =
          jar.stream()
              .map(entry -> entry.getName().split("/", -1))
              .filter(
                  parts ->
                      parts.length == 5
                          && parts[4].equals("pom.properties")
                          && !parts[3].equals("junit-pyodide"))
              .map(parts -> parts[2] + ":" + parts[3])
              .toList();
      assertThat(bundled).isNotEmpty();
      assertThat(licences)
          .contains(bundled)
          .contains(
              "org.graalvm.wasm:wasm-language",
              "Universal Permissive License",
              "org.antlr:antlr4-runtime")
          .doesNotContain("org.junit");
      assertThat(jar.stream()).noneMatch(entry -> entry.getName().startsWith("org/junit/"));
    }
  }
}
