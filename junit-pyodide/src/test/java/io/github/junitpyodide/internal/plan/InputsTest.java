package io.github.junitpyodide.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.formats.wasm.TestModule;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The attributes that name things on the host: wheels, files and env. */
@NeedsPyodide
class InputsTest {
  private TestSpec request;
  private Path dist;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    request = new TestSpec(directory).on("0.29.5");
    dist = request.directory.resolve("dist");
    request.wheels = List.of("dist");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25.1", "0.26.4", "0.27.8", "0.28.3", "0.29.5", "314.0.8"})
  void takesTheFittingBuildOfEachRealWheel(String version) {
    request.on(version).wheels = List.of(System.getProperty("test.wheels"));
    assertThat(request.planned())
        .containsExactly(
            "tiny-pure 1.0.0", "tiny-dependent 1.0.0", "tiny-ext 1.0.0", "tiny-linked 1.0.0");
    List<PlannedPackage.Library> linked = request.plan().setup().packages().get(3).libraries();
    // The libraries are in the archive's order, as loadPackage takes them.
    assertThat(linked.get(1).path()).endsWith("/site-packages/tiny_linked.libs/libtinyhelper.so");
    assertThat(linked.get(0).imports()).contains("tinyhelper_triple");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dist/",
        "dist/*.whl",
        "./dist/*",
        "**/*.whl",
        "dist/**/a-?-*.whl",
        "dist/[ab]-1-py3-none-any.whl"
      })
  void findsWheelsByDirectoryOrGlob(String value) throws IOException {
    TestWheel.pure("a", "1").in(dist);
    Files.writeString(dist.resolve("a-1.tar.gz"), "");
    Files.writeString(dist.resolve("._a-1-py3-none-any.whl"), "");
    request.wheels = List.of(value);
    assertThat(request.planned()).containsExactly("a 1");
  }

  @Test
  void prefersTheBinaryBuild() throws IOException {
    TestWheel.pure("a", "1").in(dist);
    Path binary = new TestWheel("a", "1", "cp313-cp313-pyodide_2025_0_wasm32").in(dist);
    assertThat(request.plan().setup().packages().get(0).sha256()).isEqualTo(Hashes.sha256(binary));
  }

  @Test
  void refusesTwoVersionsAndAGlobThatMatchesNothing() throws IOException {
    request.assertRefused(dist + " does not exist");
    request.assertRefused(
        "several versions",
        TestWheel.pure("a", "1.0").in(dist).toString(),
        TestWheel.pure("a", "1.1").in(dist).toString());
    request.wheels = List.of("dist/b*.whl");
    request.assertRefused("nothing matches it in " + dist, "a-1.0-py3-none-any.whl");
  }

  @Test
  void evaluatesMarkersForTheGuestAndFoldsExtrasTransitively() throws IOException {
    Path locked = request.directory;
    request.lock(
        Map.of(
            "six",
            TestSpec.entry(TestWheel.pure("six", "1").in(locked)),
            "b",
            TestSpec.entry(
                TestWheel.pure("b", "1", "c[Y]; extra == 'x'", "unused; extra == 'z'").in(locked)),
            "c",
            TestSpec.entry(
                TestWheel.pure("c", "1", "d; extra == 'y'", "b[x]; extra == 'y'").in(locked)),
            "d",
            TestSpec.entry(TestWheel.pure("d", "1").in(locked))));
    TestWheel.pure("a", "1", "six", "colorama; sys_platform == 'win32'", "b[x]").in(dist);
    assertThat(request.planned()).containsExactly("six 1", "d 1", "c 1", "b 1", "a 1");
    request.packages = List.of("b[typo]");
    request.assertRefused("no extra \"typo\"");
  }

  @Test
  void namesAMissingDependency() throws IOException {
    TestWheel.pure("a", "1", "left-pad>=2").in(dist);
    request.assertRefused("a-1-py3-none-any.whl needs left-pad>=2", "from the package index");
  }

  @Test
  void namesALibraryThatNothingProvides() throws IOException {
    TestWheel.pure("a", "1")
        .file("a/ext.so", new TestModule().needs("libhelper.so").bytes())
        .in(dist);
    request.assertRefused("ext.so", "libhelper.so", "nothing provides");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void readsFromTheClassPath(boolean jar) throws IOException {
    Path root = request.directory.resolve("classes");
    request.lock(Map.of("b", TestSpec.entry(TestWheel.pure("b", "1").in(root.resolve("py")))));
    Files.move(request.directory.resolve(request.lockfile), root.resolve("py/lock.json"));
    TestWheel.pure("a", "1", "b").in(root.resolve("py/my wheels"));
    Path entry = jar ? pack(root) : root;
    try (URLClassLoader loader = new URLClassLoader(new URL[] {entry.toUri().toURL()}, null)) {
      request.classLoader = loader;
      request.lockfile = "classpath:/py/lock.json";
      request.wheels = List.of("classpath:py/my wheels/*.whl");
      request.files = List.of("classpath:py/my wheels");
      assertThat(request.planned()).containsExactly("b 1", "a 1");
      FileCopy copy = request.plan().setup().files().get(0);
      assertThat(copy.target()).isEqualTo("my wheels");
      assertThat(copy.source()).isDirectoryContaining("glob:**.whl");
      request.files = List.of("classpath:absent");
      request.assertRefused("classpath:absent", "no such resource");
    }
  }

  private static Path pack(Path root) throws IOException {
    Path jar = root.resolveSibling("tests.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        Stream<Path> tree = Files.walk(root)) {
      for (Path path : tree.skip(1).toList()) {
        out.putNextEntry(new ZipEntry(root.toUri().relativize(path.toUri()).getPath()));
        out.write(Files.isDirectory(path) ? new byte[0] : Files.readAllBytes(path));
      }
    }
    return jar;
  }

  @Test
  void checksFilesAndVariables() throws IOException {
    TestWheel.pure("a", "1").in(dist);
    request.env = List.of("A=b=c", "EMPTY=");
    assertThat(request.plan().setup().env()).isEqualTo(Map.of("A", "b=c", "EMPTY", ""));
    Files.createDirectories(request.directory.resolve("other/dist"));
    request.files = List.of("dist", "other/dist");
    request.assertRefused("would both become \"dist\"");
    request.env = List.of("A");
    request.assertRefused("\"A\"", "NAME=value");
    request.packages = List.of("a @ https://example.invalid/a.whl");
    request.assertRefused("go into requirements");
    request.packages = List.of("attrs, six");
    request.assertRefused("packages", "\"attrs, six\"", "one project in each value");
  }
}
