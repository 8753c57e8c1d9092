package io.github.junitpyodide.internal.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.support.Executables;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProgramsTest {
  @Test
  void aBatchFileGetsNothingThatAShellWouldRun() {
    String url = "http://127.0.0.1/a.whl?x=1&y=2";
    assertThatThrownBy(() -> Programs.requireSafe(List.of("C:\\shims\\pip.BAT", "download", url)))
        .hasMessageContainingAll("batch file", "http://127.0.0.1/a.whl?****", ".exe");
    assertThatCode(
            () -> {
              Programs.requireSafe(List.of("C:\\Python\\pip.exe", "download", url));
              Programs.requireSafe(List.of("C:\\R&D\\npm.cmd", "pack", "pyodide@0.29.5"));
            })
        .doesNotThrowAnyException();
  }

  @Test
  void aProgramIsFoundOnAPathAsWindowsWritesIt() {
    Path bin = Path.of(System.getProperty("java.home"), "bin");
    String path = String.join(File.pathSeparator, "", "no\0directory", "\"" + bin + "\"");
    assertThat(Executables.find("java", Map.of("Path", path)).orElseThrow()).hasParentRaw(bin);
    assertThat(Executables.find("java", Map.of())).isEmpty();
  }
}
