package io.github.junitpyodide.internal.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.FailuresTest;
import io.github.junitpyodide.Isolation;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.Python;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Snapshots and cached bytecode change the time of a run, and nothing else. */
@NeedsPyodide
class CachesTest {
  private static final String DIST =
      "dist=" + io.github.junitpyodide.internal.plan.TestSpec.runtime("314.0.8");

  @Test
  void aColdBootGivesTheSameOutcomes() {
    for (Class<?> fixture :
        List.of(FailuresTest.Bodies.class, AssertsTest.Asserts.class, BackgroundTest.Tasks.class)) {
      assertThat(Kit.run(fixture, Engine.NODE, "snapshot=false").statuses())
          .isEqualTo(Kit.run(fixture, Engine.NODE).statuses());
    }
  }

  @RunInPyodide
  static class Importing {
    static final AtomicInteger EDITS = new AtomicInteger();

    @Test
    void importsWhatIsThereNow(Pyodide py) {
      int edit = EDITS.incrementAndGet() % 10;
      py.files().write("edited.py", ("VALUE = " + edit).getBytes(UTF_8));
      py.files().write("warns.py", "PATTERN = '\\d'".getBytes(UTF_8));
      assertThat(py.run("import edited, fractions, warns").stderr()).contains("SyntaxWarning");
      assertThat(py.eval("edited.VALUE", int.class)).isEqualTo(edit);
    }

    public static void main(String[] arguments) {
      Kit.run(
              Importing.class,
              Engine.NODE,
              System.getProperty("dist"),
              "cache.dir=" + System.getProperty("cache"))
          .assertAllPassed(1);
    }
  }

  @Test
  void aDamagedCacheIsRebuilt(@TempDir Path cache) throws Exception {
    Kit.runAll(List.of(Importing.class), Engine.NODE, DIST, "cache.dir=" + cache)
        .assertAllPassed(1);
    Kit.runAll(List.of(Importing.class), Engine.NODE, DIST, "cache.dir=" + cache)
        .assertAllPassed(1);
    try (Stream<Path> tree = Files.walk(cache)) {
      List<Path> files = tree.filter(Files::isRegularFile).toList();
      assertThat(files)
          .anyMatch(file -> file.toString().contains("snapshots"))
          .anyMatch(file -> file.toString().contains("bytecode"));
      for (Path file : files) {
        byte[] bytes = Files.readAllBytes(file);
        Arrays.fill(bytes, bytes.length / 8, bytes.length / 2, (byte) 7);
        Files.write(file, bytes);
      }
    }
    Process jvm =
        Jvm.command(Importing.class, "-Dcache=" + cache, "-Ddist=" + DIST)
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    assertThat(jvm.waitFor()).as(output).isZero();
    assertThat(output).contains("First boot");
  }

  @Test
  void anUnwritableCacheCostsTimeOnly(@TempDir Path directory) throws IOException {
    Path file = Files.createFile(directory.resolve("not a directory"));
    Kit.runAll(List.of(Importing.class), Engine.NODE, DIST, "cache.dir=" + file).assertAllPassed(1);
  }

  @RunInPyodide(isolation = Isolation.PER_TEST)
  static class Untouched {
    @RepeatedTest(4)
    @Python(
        """
        import fractions, js, json, os, sys
        from importlib.util import find_spec
        assert not hasattr(json, "mark") and not hasattr(js, "mark") and not os.path.exists("mark")
        assert not find_spec("sitecustomize") and "sitecustomize" not in sys.modules
        assert len(set(sys.path)) == len(sys.path)
        assert fractions.__file__.endswith(".zip/fractions.py")
        json.mark = js.mark = 1
        open("mark", "w").close()
        """)
    void leavesMarks() {}
  }

  @OnEachEngine
  void anInterpreterThatHasBootedAheadIsUntouched(Engine engine) {
    Kit.run(Untouched.class, engine).assertAllPassed(4);
  }

  @Test
  void aColdBootLeavesNoTrace() {
    Kit.run(Untouched.class, Engine.NODE, "snapshot=false").assertAllPassed(4);
  }

  @RunInPyodide(isolation = Isolation.PER_TEST)
  static class ImportWhileReading {
    @RepeatedTest(2)
    void keepsTheBytes(Pyodide py) {
      py.run("import sys; assert 'decimal' not in sys.modules");
      py.set("pair", List.of(BigDecimal.ONE, new byte[] {7}));
      py.run("assert pair[1] == bytes([7])");
    }
  }

  @OnEachEngine
  void anImportThatAValueNeedsLosesNoLaterValue(Engine engine) {
    Kit.run(ImportWhileReading.class, engine).assertAllPassed(2);
  }

  @RunInPyodide(isolation = Isolation.PER_TEST)
  static class SameImports {
    @RepeatedTest(3)
    void getTheirOwnSource(Pyodide py, RepetitionInfo repetition) {
      int turn = repetition.getCurrentRepetition();
      py.files().write("leader.py", "VALUE = 0".getBytes(UTF_8));
      py.files().write("follower.py", ("VALUE = " + turn).getBytes(UTF_8));
      py.run("import leader, sys\nif 'follower' in sys.modules: raise ImportError");
      py.run("import follower");
      assertThat(py.eval("follower.VALUE", int.class)).isEqualTo(turn);
    }
  }

  @OnEachEngine
  void bytecodeThatWasSentAheadChangesNoImport(Engine engine) {
    Kit.run(SameImports.class, engine).assertAllPassed(3);
  }

  static class Seeds {
    @RunInPyodide(env = "PYTHONHASHSEED=0")
    @PythonTest("import sys; assert not sys.flags.hash_randomization")
    void fixed() {}

    static final Set<Long> HASHES = new HashSet<>();

    @RunInPyodide(env = "PYTHONHASHSEED=random")
    @RepeatedTest(2)
    void random(Pyodide py) {
      assertThat(HASHES.add(py.eval("hash('a')", long.class))).isTrue();
    }
  }

  @Test
  void theHashSeedIsHonoured() {
    Kit.run(Seeds.class, Engine.NODE).assertAllPassed(3);
  }
}
