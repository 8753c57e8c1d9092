package io.github.junitpyodide.internal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PatchesCommandTest {
  @TempDir Path directory;

  private String patches(int status, String wheelVersion, String... changed) throws IOException {
    Path wheel = TestWheel.pure("pkg", wheelVersion).file("pkg/core.py", "a\n").in(directory);
    Files.writeString(
        directory.resolve("meta.yaml"),
        "package: {name: Pkg, version: '1.0'}\nsource: {patches: [fix.patch]}\n");
    Files.writeString(
        directory.resolve("fix.patch"),
        Stream.of(changed)
            .map(path -> "--- a/%s\n+++ b/%s\n@@ -1 +1 @@\n-a\n+b\n".formatted(path, path))
            .collect(joining()));
    StringWriter printed = new StringWriter();
    int actual =
        new Main(directory, System.getenv(), new Properties())
            .commandLine()
            .setOut(new PrintWriter(printed))
            .execute("patches", wheel.toString(), "meta.yaml");
    assertThat(actual).as(printed.toString()).isEqualTo(status);
    return printed.toString();
  }

  @Test
  void atTheRecipesVersionAFileThatTheWheelLacksIsTheBuilds() throws IOException {
    assertThat(patches(1, "1.0.0", "pkg/_generate.py", "pkg/signatures.txt"))
        .contains("fix.patch: needs a rebuild", "pkg/_generate.py, pkg/signatures.txt");
  }

  @Test
  void aNewerReleaseMayHaveDroppedTheModule() throws IOException {
    assertThat(patches(1, "2.0", "pkg/_generate.py")).contains("fix.patch: conflicts");
  }

  @Test
  void aBuildScriptThatIsLeftOutIsNoSuccess() throws IOException {
    assertThat(patches(1, "2.0", "pkg/core.py", "pkg_build.py"))
        .contains("fix.patch: applies in part", "only the build reads them: pkg_build.py");
  }
}
