package io.github.junitpyodide.internal.plan.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReleaseChoiceTest {
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
  }

  private void useWheel(String tags) throws IOException {
    request.wheels = List.of(new TestWheel("a", "1", tags).in(request.directory).toString());
  }

  @ParameterizedTest
  @CsvSource({
    ", 314.0.8",
    "0.28.1, 0.28.1",
    "0.26, 0.26.4",
    "314, 314.0.8",
    "2025_0, 0.29.5",
    "emscripten-3.1.46, 0.25.1"
  })
  void picksTheNewestThatFitsTheVersion(String version, String release) {
    request.version = version;
    assertThat(request.release()).isEqualTo(release);
  }

  @ParameterizedTest
  @CsvSource({
    "cp313-cp313-pyemscripten_2025_0_wasm32, 0.29.5",
    "cp313-cp313-pyodide_2025_0_wasm32, 0.29.5",
    "cp313-cp313-emscripten_4_0_9_wasm32, 0.29.5",
    "cp311-abi3-pyemscripten_2025_0_wasm32, 0.29.5",
    "cp312-cp312-pyodide_2024_0_wasm32, 0.27.8"
  })
  @NeedsPyodide
  void followsTheTagsOfAWheel(String tags, String release) throws IOException {
    useWheel(tags);
    assertThat(request.release()).isEqualTo(release);
    assertThat(request.on(release).planned()).containsExactly("a 1");
  }

  @Test
  void followsRequiresPython() throws IOException {
    request.wheels =
        List.of(
            TestWheel.pure("a", "1")
                .header("Requires-Python: <3.13")
                .in(request.directory)
                .toString());
    assertThat(request.release()).isEqualTo("0.27.8");
    request.version = "314";
    request.assertRefused("needs Python <3.13", "0.27.0 to 0.27.8");
  }

  @Test
  void followsTheAbiOfALockfile() {
    request.lock(Map.of());
    assertThat(request.release()).isEqualTo("0.29.5");
    request.version = "314";
    request.assertRefused("2025_0", "2026_0", "0.28.0 to 0.28.3, 0.29.0 to 0.29.5");
  }

  @ParameterizedTest
  @CsvSource({
    "cp312-cp312-pyodide_2024_0_wasm32, '0.26.0 to 0.26.4, 0.27.0 to 0.27.8'",
    "cp39-abi3-manylinux2014_x86_64, fits no known Pyodide release"
  })
  void refusesAWheelForAnotherPlatform(String tags, String fits) throws IOException {
    useWheel(tags);
    request.version = "0.29";
    request.assertRefused(tags, "2025_0", fits);
  }

  @Test
  void isWhatTheManualSays() throws IOException {
    Path manual = Path.of(System.getProperty("test.root"), "docs", "releases.md");
    for (Release release : Releases.all()) {
      String range =
          Releases.describe(
              Releases.where(other -> other.target().sharesAbiWith(release.target())));
      assertThat(manual)
          .content()
          .contains(
              String.join(
                  " | ",
                  range,
                  release.target().pythonSeries(),
                  release.emscripten(),
                  Objects.toString(release.abi(), "none")));
    }
  }

  @Test
  @NeedsPyodide
  void refusesABadVersionOrDist() {
    request.version = "0.2";
    request.assertRefused("\"0.2\"", "0.29.0 to 0.29.5", "2025_0", "emscripten-4.0.9");
    request.on("0.29.5").assertRefused("holds Pyodide 0.29.5");
    request.dist = ".";
    request.assertRefused("not a Pyodide runtime", "pyodide.asm.wasm");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25.1", "0.26.4", "0.27.8", "0.28.3", "0.29.5", "314.0.8"})
  @NeedsPyodide
  void agreesWithTheRealRuntime(String version) {
    Release release = Releases.find(version).orElseThrow();
    RuntimeDirectory runtime = request.on(version).plan().setup().runtime();
    assertThat(ReleaseChooser.of(runtime, new FileMemos())).isEqualTo(release);
  }
}
