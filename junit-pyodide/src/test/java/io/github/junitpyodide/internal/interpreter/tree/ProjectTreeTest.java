package io.github.junitpyodide.internal.interpreter.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.formats.wheel.TestWheel;
import io.github.junitpyodide.internal.support.FileNames;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.support.descriptor.FileSource;
import org.opentest4j.AssertionFailedError;

/** A class with a project sees its whole tree. The Python tests are in {@code fixtures/tree}. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It has no modes, and links need a privilege")
@NeedsPyodide
class ProjectTreeTest {
  private static final String PROJECT = "target/tree/project";
  private static final Path ROOT = Path.of(PROJECT).toAbsolutePath();
  private static final Path DATA = ROOT.resolve("tests/data");

  @RunInPyodide(project = PROJECT)
  static class Fixture {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.pytest(py);
    }
  }

  @BeforeAll
  static void makeTheProject() throws IOException {
    deleteTheProject();
    Path shared = Files.createDirectories(ROOT.resolveSibling("shared"));
    Files.writeString(shared.resolve("linked.txt"), "linked");
    Files.writeString(ROOT.resolveSibling("private.txt"), "private");
    Path fixture = Path.of("../fixtures/tree");
    try (Stream<Path> tree = Files.walk(fixture)) {
      for (Path file : tree.toList()) {
        Files.copy(file, ROOT.resolve(fixture.relativize(file)));
      }
    }
    TestWheel.pure("calc", "1").in(ROOT.resolve("dist"));
    Files.createSymbolicLink(DATA.resolve("current"), Path.of("."));
    Files.createSymbolicLink(DATA.resolve("alias.txt"), Path.of("plain.txt"));
    Files.createSymbolicLink(DATA.resolve("dangling"), Path.of("nowhere"));
    Files.createSymbolicLink(DATA.resolve("shared"), DATA.relativize(shared));
    Files.createSymbolicLink(
        Files.createDirectory(DATA.resolve("inner")).resolve("up"),
        Path.of("../../data/plain.txt"));
    Files.writeString(FileNames.resolve(DATA, "café.txt"), "coffee");
    Files.writeString(DATA.resolve("mapped.txt"), "mapped");
    Files.writeString(DATA.resolve("appended.txt"), "a");
    Path script = Files.writeString(DATA.resolve("run.sh"), "true");
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-x---"));
    Files.setLastModifiedTime(script, FileTime.fromMillis(1_000_000_000_000L));
    Path large = Files.createDirectory(ROOT.resolve("build")).resolve("large.bin");
    try (SeekableByteChannel file = Files.newByteChannel(large, CREATE_NEW, WRITE, SPARSE)) {
      file.position((1 << 30) - 3).write(ByteBuffer.wrap("end".getBytes(UTF_8)));
    }
    Kit.compileForGraalWasm(Fixture.class);
  }

  @AfterAll
  static void deleteTheProject() throws IOException {
    try (Stream<Path> tree = Files.walk(Files.createDirectories(Path.of("target/tree")))) {
      for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  @OnEachEngine
  void runsWhatPytestCollectsOnTheHost(Engine engine) throws IOException {
    Path out = Files.createDirectories(ROOT.resolve("out"));
    Files.writeString(out.resolve("results.xml"), "stale");
    Files.writeString(out.resolve("log.txt"), "stale\n");

    Outcomes run = Kit.runAll(List.of(Fixture.class), engine);

    assertThat(run.failures()).singleElement().isInstanceOf(AssertionFailedError.class);
    run.assertPassed(
        "test_files_above_the_tests",
        "test_links",
        "test_modes_names_and_times",
        "test_only_links_lead_outside",
        "test_a_large_file_is_read_in_parts",
        "test_a_file_can_be_mapped",
        "test_writes_stay_in_the_guest",
        "suite");
    assertThat(run.failure("test_fails", AssertionFailedError.class))
        .hasMessageContaining("\n  integration/test_whole.py:6: assert 1 + 1 == 3");
    assertThat(((FileSource) run.descriptor("test_fails").getSource().orElseThrow()).getFile())
        .isEqualTo(ROOT.resolve("integration/test_whole.py").toRealPath().toFile());

    assertThat(DATA.resolve("appended.txt")).hasContent("a");
    assertThat(DATA.resolve("shared/linked.txt")).hasContent("linked");
    assertThat(ROOT.toFile().list())
        .contains("samples", "build")
        .doesNotContain("new.txt", "moved", ".pytest_cache");
    assertThat(out.resolve("results.xml"))
        .content(UTF_8)
        .contains("failures=\"1\"", "tests=\"8\"", "name=\"test_links\"");
    assertThat(Files.readAllLines(out.resolve("log.txt")))
        .singleElement()
        .asString()
        .endsWith("before the failure");
  }

  @RunInPyodide(project = PROJECT, version = "0.27")
  static class Crashing {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      // Here pytest also walks into the directory that links to itself.
      return PythonSuite.pytest(py, "-o", "norecursedirs=", "tests", "crashing", "integration");
    }
  }

  @Test
  void outputsHoldTheTestsBeforeAndAfterACrash() throws IOException {
    Outcomes run = Kit.run(Crashing.class, Engine.NODE);
    run.failure("test_crashes", PyodideCrashException.class);
    assertThat(run.failures()).hasSize(2);
    assertThat(ROOT.resolve("out/results.xml"))
        .content(UTF_8)
        .contains("failures=\"2\"", "tests=\"9\"", "name=\"test_links\"", "Pyodide crashed");
    assertThat(Files.readAllLines(ROOT.resolve("out/log.txt")))
        .satisfiesExactly(
            line -> assertThat(line).endsWith("before the crash"),
            line -> assertThat(line).endsWith("before the failure"));
  }

  @RunInPyodide(files = PROJECT + "/tests")
  static class Copying {
    @Test
    void copies(Pyodide py, @TempDir Path back) {
      py.files().copyIn(DATA, "again");
      py.files().copyIn(DATA, "again");
      py.run(
          """
          import os
          for data in "tests/data", "again":
              names = "current", "alias.txt", "dangling"
              assert [os.readlink(f"{data}/{name}") for name in names] == [".", "plain.txt", "nowhere"]
              assert os.path.samefile(f"{data}/inner/up", f"{data}/plain.txt")
              assert open(f"{data}/shared/linked.txt").read() == "linked"
              assert os.stat(f"{data}/run.sh").st_mode & 0o100
              assert not os.stat(f"{data}/plain.txt").st_mode & 0o100
          """);
      py.files().copyOut("again", back);
      assertThat(back.resolve("alias.txt")).hasContent("plain");
      assertThat(back.resolve("current")).doesNotExist();
    }
  }

  @OnEachEngine
  void copiesKeepLinksAndExecutables(Engine engine) {
    Kit.run(Copying.class, engine).assertAllPassed(1);
  }
}
