package io.github.junitpyodide.internal.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideCrashException;
import io.github.junitpyodide.PyodideLimitException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import io.github.junitpyodide.testing.Outcomes;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Numbers, heaps and files at the edge of what the two sides can hold. */
@NeedsPyodide
class ExtremesTest {
  private static final int MEGABYTE = 1 << 20;

  @RunInPyodide(files = "../fixtures/suites/extremes")
  static class HugeNumbers {
    @TestFactory
    Stream<DynamicNode> suite(Pyodide py) {
      return PythonSuite.unittest(py, "extremes");
    }

    @PythonTest("raise SyntaxError('far away', ('file.py', 10**30, 10**30, 'text'))")
    void lineNumber() {}
  }

  /** These bodies need no time before they wait, so even GraalWasm can give them a short limit. */
  @RunInPyodide
  static class HugeWaits {
    @PythonTest("import asyncio; await asyncio.sleep(1e10)")
    void bodyAwaits() {}

    @PythonTest("import time; time.sleep(2**63 / 1e9)")
    void bodySleeps() {}
  }

  @OnEachEngine
  void aBodyThatWaitsForCenturiesMeetsItsLimit(Engine engine) {
    Outcomes run = Kit.run(HugeWaits.class, engine, "timeout=1s");
    for (String name : List.of("bodyAwaits", "bodySleeps")) {
      assertThat(run.failure(name, PyodideLimitException.class))
          .hasMessageContaining("junit.pyodide.timeout");
    }
  }

  @OnEachEngine
  void aHugeNumberFailsItsOwnTestAlone(Engine engine) {
    Kit.compileForGraalWasm(HugeNumbers.class, "timeout=2s");
    Outcomes run =
        Kit.run(
            HugeNumbers.class, engine, engine == Engine.GRAALWASM ? "timeout=15s" : "timeout=2s");
    assertThat(run.failure("test_awaits_for_centuries", PyodideLimitException.class))
        .hasMessageContaining("junit.pyodide.timeout");
    assertThat(run.failure("lineNumber", PythonException.class)).hasMessageContaining("far away");
    run.assertPassed("test_next");
  }

  @RunInPyodide
  static class FullHeap {
    @PythonTest(
        """
        import sys
        sys.kept = [bytes(100 << 20) for _ in range(23)]
        # These fill the gaps below 2 GB, so that all that follows lies above.
        for size in (1 << 20, 1 << 14, 1 << 10, *range(512, 0, -8)):
            while id(piece := bytes(size + 1)) < 1 << 31:
                sys.kept.append(piece)
            sys.kept.append(piece)
        """)
    void a1Fills() {}

    @PythonTest(
        """
        import fractions
        # A short text could take the place of an object below 2 GB that has been freed since.
        assert id(str(fractions.Fraction(10**40, 3)) * 100_000) > 1 << 31
        """)
    void a2Imports() {}

    @Test
    void a3PassesTextBothWays(Pyodide py) {
      String text = "abc".repeat(1000);
      py.set("text", text);
      assertThat(py.eval("text.upper()", String.class)).isEqualTo("ABC".repeat(1000));
      py.set("data", text.getBytes(UTF_8));
      assertThat(py.eval("data", byte[].class)).asString(UTF_8).isEqualTo(text);
      py.streams().stdin("line\n");
      assertThat(py.run("print(input('? '))").stdout()).isEqualTo("? line\n");
      assertThatThrownBy(() -> py.run("raise ValueError(text)")).hasMessageContaining(text);
    }
  }

  @OnEachEngine
  void messagesCrossAboveTwoGigabytes(Engine engine) {
    Outcomes run = Kit.run(FullHeap.class, engine);
    if (engine == Engine.GRAALWASM) {
      // GraalJS has no buffer of 2 GB, so the memory ends there.
      assertThat(run.failure("a1Fills", PyodideCrashException.class))
          .hasMessageContaining("out of memory");
      run.assertPassed("a3PassesTextBothWays");
    } else {
      run.assertAllPassed(3);
    }
  }

  @RunInPyodide
  static class LargeSetUp {
    @BeforeAll
    static void prepare(Pyodide py, @TempDir Path directory) throws IOException {
      try (RandomAccessFile file = new RandomAccessFile(directory.resolve("huge").toFile(), "rw")) {
        file.seek(300L * MEGABYTE);
        file.writeBytes("end");
      }
      py.files().copyIn(directory, "data");
      Files.delete(directory.resolve("huge"));
      for (int part = 0; part < 40; part++) {
        byte[] content = new byte[4 * MEGABYTE];
        content[0] = (byte) part;
        py.files().write("written", content);
        py.set("text", String.valueOf(part % 10).repeat(4 * MEGABYTE));
      }
    }

    @Test
    void isRepeatedAfterACrash(Pyodide py) {
      assertThatThrownBy(() -> py.run("import os; os._exit(3)"))
          .isInstanceOf(PyodideCrashException.class);
      py.run(
          """
          with open("data/huge", "rb") as file:
              file.seek((300 << 20) - 1)
              assert file.read() == b"\\0end"
          with open("written", "rb") as file:
              assert file.read(1)[0] == 39
          assert (len(text), text[-1]) == (4 << 20, "9")
          """);
    }

    public static void main(String[] arguments) {
      Kit.run(LargeSetUp.class, Engine.NODE).assertAllPassed(1);
    }
  }

  @Test
  void aSetUpLargerThanTheHeapSurvivesACrash() throws Exception {
    Process jvm = Jvm.command(LargeSetUp.class, "-Xmx128m").redirectErrorStream(true).start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    assertThat(jvm.waitFor()).as(output).isZero();
  }

  @RunInPyodide
  static class FileInParts {
    @Test
    void replacesALongerFile(Pyodide py, @TempDir Path directory) throws IOException {
      byte[] content = new byte[17 * MEGABYTE];
      new Random(1).nextBytes(content);
      py.run("with open('file', 'wb') as file: file.truncate(18 << 20)");
      py.files().copyIn(Files.write(directory.resolve("file"), content), "file");
      assertThat(Arrays.mismatch(py.files().read("file"), content)).isEqualTo(-1);
    }
  }

  @OnEachEngine
  void aLargeFileArrivesWhole(Engine engine) {
    Kit.run(FileInParts.class, engine).assertAllPassed(1);
  }
}
