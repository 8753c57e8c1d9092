package io.github.junitpyodide.internal.plan.resolution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.fetch.TestIndex;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans from a {@code pylock.toml}. */
@NeedsPyodide
class PylockPlanTest {
  private static final String WASM = "cp313-cp313-pyemscripten_2025_0_wasm32";
  private static final String LINUX = "cp313-cp313-manylinux2014_x86_64";
  private static final String HEAD = "lock-version = \"1.0\"\ncreated-by = \"pip\"\n";

  @AutoClose final TestIndex index = new TestIndex();
  private TestSpec request;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory).on("0.29.5");
    request.lockfile = "pylock.toml";
  }

  /** An entry in pip's layout, with the wheel in a directory beside the lockfile. */
  private String entry(TestWheel wheel, String... keys) throws IOException {
    Path file = wheel.in(request.directory.resolve("wheels"));
    WheelName name = WheelName.parse(file.getFileName().toString());
    return """

        [[packages]]
        name = "%s"
        version = "%s"
        %s

        [[packages.wheels]]
        name = "%s"
        path = "wheels/%4$s"

        [packages.wheels.hashes]
        sha256 = "%s"
        """
        .formatted(
            name.project(),
            name.version(),
            String.join("\n", keys),
            name.fileName(),
            Hashes.sha256(file));
  }

  private void lock(String... parts) throws IOException {
    request.write("pylock.toml", HEAD + String.join("\n", parts));
  }

  private void goOnline() {
    request.offline = false;
    request.hostEnv = index.env();
  }

  private void publish(TestWheel wheel) throws IOException {
    index.publish(wheel.in(request.directory.resolve("index")));
  }

  @Test
  void installsWhatUvHasLockedForAllPlatformsFromAPrivateIndex() throws Exception {
    publish(TestWheel.pure("a", "1", "b; sys_platform == 'emscripten'", "c; os_name == 'nt'"));
    publish(TestWheel.pure("b", "1"));
    publish(new TestWheel("b", "1", WASM));
    publish(new TestWheel("b", "1", LINUX));
    publish(TestWheel.pure("c", "1"));
    index.server().requireLogin("me", "SECRET");
    goOnline();
    request.hostEnv.put("UV_DEFAULT_INDEX", index.url().replace("://", "://me:SECRET@"));
    request.write("requirements.in", "a");
    ProcessBuilder uv =
        new ProcessBuilder(
                Executables.find("uv", request.hostEnv).orElseThrow().toString(),
                "pip",
                "compile",
                "--universal",
                "--no-python-downloads",
                "requirements.in",
                "--output-file=pylock.toml")
            .directory(request.directory.toFile())
            .redirectErrorStream(true);
    uv.environment().clear();
    uv.environment().putAll(request.hostEnv);
    Process process = uv.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    // The lower bound is that of the host's Python, which may be newer than the guest's.
    request.write(
        "pylock.toml",
        Files.readString(request.directory.resolve("pylock.toml"))
            .replaceFirst("(?m)^requires-python.*", ""));

    assertThat(request.printed()).containsOnlyOnce("Fetching").doesNotContain("SECRET");
    request.offline = true;
    assertThat(request.plan().setup().packages())
        .map(each -> each.fileName() + " from " + each.provenance())
        .containsExactly(
            "b-1-" + WASM + ".whl from the lockfile pylock.toml",
            "a-1-py3-none-any.whl from the lockfile pylock.toml");
  }

  @Test
  void installsAllOrWhatIsNamedWithWhatThatNeeds() throws IOException {
    lock(
        entry(TestWheel.pure("a", "1", "b<2", "c; extra == 'more'").header("Provides-Extra: more")),
        entry(TestWheel.pure("b", "2")),
        entry(TestWheel.pure("c", "1")),
        entry(TestWheel.pure("windows", "1"), "marker = \"os_name == 'nt'\""));
    assertThat(request.printed()).contains("needs b<2, but the lockfile has 2, which is used");
    assertThat(request.planned()).containsExactly("b 2", "a 1", "c 1");
    request.packages = List.of("A");
    assertThat(request.planned()).containsExactly("b 2", "a 1");
    assertThat(Planner.planTools(request.plan(), List.of("c")))
        .map(Object::toString)
        .containsExactly("c 1");
    request.packages = List.of("a[more]");
    assertThat(request.planned()).containsExactly("b 2", "c 1", "a 1");
    request.packages = List.of("a>=2", "windows", "numpy");
    request.assertRefused(
        "a>=2, but the lockfile has a-1",
        "windows, but its marker",
        "numpy, which is not in the lockfile");
  }

  @Test
  void namesEachEntryWithoutAWheelThatFits() throws IOException {
    lock(
        entry(TestWheel.pure("a", "1", "native")),
        entry(new TestWheel("native", "3", LINUX)),
        "[[packages]]\nname = 'mine'\ndirectory = { path = '.', editable = true }");
    request.assertRefused(
        "mine has only the directory \".\"",
        "native 3 has wheels only for " + LINUX,
        "--python-platform wasm32-pyodide2025");
    request.packages = List.of("a");
    request.assertRefused("a-1-py3-none-any.whl needs native, but native 3 in the lockfile");

    request.packages = List.of();
    request.without = List.of("native");
    TestWheel.pure("mine", "1", "a").in(request.directory.resolve("dist"));
    request.wheels = List.of("dist");
    assertThat(request.plan().setup().packages())
        .map(each -> each + " from " + each.provenance())
        .containsExactly(
            "a 1 from the lockfile pylock.toml",
            "mine 1 from the wheel dist/mine-1-py3-none-any.whl");
  }

  @Test
  void refusesAChangedOrMissingFile() throws IOException {
    lock(entry(TestWheel.pure("a", "1")));
    Path rebuilt =
        TestWheel.pure("a", "1").file("b.py", "").in(request.directory.resolve("wheels"));
    request.assertRefused("a-1-py3-none-any.whl is not the one", Hashes.sha256(rebuilt));
    Files.delete(rebuilt);
    request.assertRefused(rebuilt.getFileName() + ": not there", "junit.pyodide.offline");
  }

  @Test
  void checksWhatAUrlHoldsAndLetsTheIndexStandInForIt() throws IOException {
    String url = index.server().url("/download/7");
    lock(
        entry(TestWheel.pure("a", "1"))
            .replaceFirst("path = .*", "url = '" + url + "?key=SECRET'"));
    goOnline();
    index.server().serve("/download/7", new byte[] {1});
    assertThatThrownBy(request::plan)
        .hasMessageContainingAll("is not the one", "from: " + url + "?****")
        .hasMessageNotContaining("SECRET");

    lock(entry(TestWheel.pure("a", "1")).replaceFirst("path = .*", "url = '" + url + "/gone'"));
    index.publish(request.directory.resolve("wheels/a-1-py3-none-any.whl"));
    assertThat(request.planned()).containsExactly("a 1");
  }

  @Test
  void requirementsAreResolvedAroundItsPins() throws IOException {
    lock(entry(TestWheel.pure("pinned", "1")));
    publish(TestWheel.pure("pinned", "2"));
    publish(TestWheel.pure("added", "1", "pinned"));
    publish(TestWheel.pure("added", "2", "pinned>=2"));
    goOnline();
    request.requirements = List.of("added");
    assertThat(request.plan().setup().packages())
        .map(each -> each + " from " + each.provenance())
        .containsExactly(
            "pinned 1 from the lockfile pylock.toml",
            "added 1 from the index " + index.server().url(""));
  }

  @Test
  void groupsAndExtrasChooseAmongItsEntries() throws IOException {
    lock(
        "extras = ['fast']\ndependency-groups = ['default', 'test']\ndefault-groups = ['default']",
        entry(TestWheel.pure("a", "1"), "marker = \"'default' in dependency_groups\""),
        entry(TestWheel.pure("b", "1"), "marker = \"'test' in dependency_groups\""),
        entry(TestWheel.pure("c", "1"), "marker = \"'fast' in extras\""));
    assertThat(request.planned()).containsExactly("a 1");
    request.groups = List.of("Test");
    request.extras = List.of("fast");
    assertThat(request.planned()).containsExactly("a 1", "b 1", "c 1");
  }

  @Test
  void theDistributionSuppliesStandardModulesBesideIt() throws IOException {
    lock(entry(TestWheel.pure("a", "1")));
    request.packages = List.of("sqlite3");
    request.assertRefused("of sqlite3", "/v0.29.5/full/sqlite3", "Pyodide's CDN");
  }

  @Test
  void choosesTheReleaseThatItsWheelsAndItsPythonFit() throws IOException {
    request.dist = null;
    lock(entry(new TestWheel("a", "1", WASM)), entry(new TestWheel("native", "1", LINUX)));
    assertThat(request.release()).startsWith("0.29.");
    lock("requires-python = '<3.13'");
    assertThat(request.release()).startsWith("0.27.");
    request.version = "0.29";
    request.assertRefused("does not fit Pyodide 0.29", "needs Python <3.13");
  }

  @Test
  void aLockfileOfAReleaseThatIsTooOldSaysSo() throws IOException {
    request.lockfile = "repodata.json";
    request.write(
        request.lockfile,
        """
        {"info": {"arch": "wasm32", "platform": "emscripten_3_1_14", "version": "0.21.3",
                  "python": "3.10.2"}, "packages": {}}
        """);
    request.assertRefused("Pyodide 0.21.3, which is too old");
  }
}
