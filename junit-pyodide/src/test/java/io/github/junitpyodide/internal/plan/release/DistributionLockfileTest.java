package io.github.junitpyodide.internal.plan.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.LoopbackServer;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.plan.resolution.LockEditor;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests lockfiles that were taken from one of Pyodide's distributions. */
class DistributionLockfileTest {
  @AutoClose final LoopbackServer cdn = new LoopbackServer();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory);
    request.lockfile = "copy.json";
    request.cdnUrl = cdn.url("/");
  }

  private static Path lockfileOf(String version) {
    return TestSpec.runtime(version).resolve(RuntimeDirectory.LOCKFILE);
  }

  private Path copy(String version) throws IOException {
    return Files.copy(lockfileOf(version), request.directory.resolve(request.lockfile));
  }

  /** Writes a lockfile that has only a distribution's entry for six, and no version of Pyodide. */
  private void keepOnlySix(String version, String prefix) {
    Lockfile whole = Lockfile.read(lockfileOf(version));
    LockEntry six = whole.find("six").orElseThrow();
    Lockfile.empty(request.directory, whole.target())
        .withFields(
            Map.of(
                "six",
                Map.of(
                    "version", six.version(),
                    "file_name", prefix + six.fileName(),
                    "sha256", six.sha256())))
        .write(request.directory.resolve(request.lockfile));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.26.4", "0.27.7", "0.28.0", "0.29.5", "314.0.5", "314.0.8"})
  @NeedsPyodide
  void choosesItsReleaseBeforeAndAfterWheelsAreAdded(String version) throws IOException {
    Path file = copy(version);
    assertThat(request.release()).isEqualTo(version);

    request.wheels = List.of(TestWheel.pure("six", "9").in(request.directory).toString());
    new LockEditor(request.inputs()).addWheels(null, "", false).write(file);
    assertThat(request.release()).isEqualTo(version);
  }

  @Test
  @NeedsPyodide
  void choosesItsReleaseWithinASeriesButYieldsToAnExactVersion() throws IOException {
    copy("314.0.5");
    request.version = "314";
    assertThat(request.release()).isEqualTo("314.0.5");
    assertThat(ReleaseChooser.candidates(request.inputs()).get(0).version()).isEqualTo("314.0.5");
    request.version = "314.0.8";
    assertThat(request.release()).isEqualTo("314.0.8");
  }

  @Test
  @NeedsPyodide
  void choosesItsReleaseBehindAPlaceholder() throws IOException {
    request.lockfile = "2026_0.json";
    copy("314.0.5");
    request.lockfile = "{abi}.json";
    assertThat(request.release()).isEqualTo("314.0.5");
  }

  @Test
  @NeedsPyodide
  void isRecognisedByASingleEntry() {
    keepOnlySix("0.28.0", "");
    assertThat(request.release()).isEqualTo("0.28.0");
  }

  @Test
  @NeedsPyodide
  void takesTheVersionInItsUrls() {
    keepOnlySix("314.0.5", cdn.url("/pyodide/v314.0.6/full/"));
    assertThat(request.release()).isEqualTo("314.0.6");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.28.3", "315.0.0a2"})
  @NeedsPyodide
  void takesTheVersionOfTheRuntimeBesideIt(String version) {
    request.lockfile = lockfileOf(version).toString();
    assertThat(request.release()).isEqualTo(version);
  }

  @Test
  @NeedsPyodide
  void seeksItsFilesWhereItsOwnReleasesHaveThem() throws IOException {
    String six = Lockfile.read(copy("314.0.5")).find("six").orElseThrow().fileName();
    request.on("314.0.8").packages = List.of("six");
    request.offline = false;
    request.assertRefused("is not available", cdn.url("/v314.0.5/full/" + six));
    assertThat(cdn.requests()).containsExactly("/v314.0.5/full/" + six, "/v314.0.6/full/" + six);
  }

  @Test
  @NeedsPyodide
  void asksForTheVersionOfAReleaseThatIsNotListed() throws IOException {
    copy("315.0.0a2");
    request.assertRefused("2026_5", "exact version");
  }

  @Test
  void everyKnownReleaseHasADistribution() {
    assertThat(Releases.all())
        .allSatisfy(
            release -> assertThat(Distributions.versions()).containsOnlyOnce(release.version()));
  }
}
