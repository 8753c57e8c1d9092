package io.github.junitpyodide.internal.plan.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.plan.TestSpec;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests how releases are named, especially those that the library does not list. */
class SelectorsTest {
  private static final Release ALPHA =
      new Release("315.0.0a2", new Target("3.15.0rc1", "6.0.5", "2026_5"));

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "315.0.0a2, 315.0.0a2",
    "v315.0.0-alpha.2, 315.0.0a2",
    "315.0.0-beta.1, 315.0.0b1",
    "315.0.0-RC.1, 315.0.0rc1",
    "0.29.99, 0.29.99"
  })
  void anExactVersionNamesItsReleaseWithoutADownload(String written, String version)
      throws IOException {
    TestSpec request = new TestSpec(directory);
    request.version = written;
    assertThat(request.release()).isEqualTo(version);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.29.99 | does not list 0.29.99",
        "315 | by its exact version",
        "2026_5 | by its exact version",
        "0.24.1 | too old",
        "3.13.2 | a version of Python",
        "315.0.0/../x | is unknown"
      })
  void refusesWhatCannotBeHad(String written, String message) throws IOException {
    TestSpec request = new TestSpec(directory);
    request.version = written;
    request.assertRefused(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"315", "315.0.0-alpha.2", "2026_5", "emscripten-6.0.5", ">=315", ">315.0.0a1"})
  void aConditionMayNameANewerRelease(String selector) {
    assertThat(Releases.selects(selector, ALPHA)).isTrue();
    assertThat(Releases.selects(selector, Releases.find("314.0.8").orElseThrow())).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.92", "2025_1", "emscripten-4.0.1", "0.2.9"})
  void aConditionWithATypingErrorIsRefused(String selector) {
    assertThatThrownBy(() -> Releases.selects(selector, ALPHA)).hasMessageContaining(selector);
  }

  @Test
  void everyKnownReleaseIsPinned() {
    assertThat(Releases.all())
        .allSatisfy(release -> assertThat(Runtimes.pinned(release.version())).isPresent());
  }
}
