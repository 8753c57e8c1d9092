package io.github.junitpyodide.internal.engine.graalwasm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.cli.Main;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.interpreter.boot.BootModules;
import io.github.junitpyodide.internal.plan.TestSpec;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the library in JVMs that have no Node on their PATH. */
@NeedsPyodide
class WithoutNodeTest {
  @RunInPyodide
  static class Automatic {
    @Test
    void runs(Pyodide py) {
      System.out.println("The engine is " + py.runtime().engine());
      System.out.println(state(py));
    }

    public static void main(String[] arguments) {
      Kit.run(
              Automatic.class,
              Engine.AUTO,
              "dist=" + System.getProperty("test.dist", ""),
              "cache.dir=" + System.getProperty("test.cache", ""))
          .assertAllPassed(1);
    }
  }

  /** Returns the parts of Python's state after a boot that could depend on the engine. */
  private static String state(Pyodide py) {
    py.run("import os, sys");
    return py.eval(
        "repr((sys.executable, sys.argv, sys.path, sys.flags, sorted(os.environ.items()), sorted(sys.modules)))",
        String.class);
  }

  @RunInPyodide
  static class Restored {
    static String state;

    @Test
    void runs(Pyodide py) {
      state = state(py);
    }
  }

  private static String run(ProcessBuilder jvm, int status) throws Exception {
    jvm.environment().keySet().removeIf(name -> name.equalsIgnoreCase("PATH"));
    Process process = jvm.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  @Test
  @Tag("graalwasm")
  void bootsOnGraalWasmAloneToTheStateThatNodePrepares(@TempDir Path directory) throws Exception {
    // Without npm, the runtime must be here already.
    String version = Releases.all().get(0).version();
    String dist = TestSpec.runtime(version).toString();
    Path alone = directory.resolve("alone");
    // GraalWasm compiles each module in the same way, so two are enough. The boot gets to reprlib
    // early, while a helper on another core starts near lzma.
    BootModules modules = new BootModules(version, new Cache(alone));
    modules.compileOnNodeExcept("reprlib", "lzma");
    String output =
        run(
            Jvm.command(
                Automatic.class, Jvm.ALL_COMPILERS, "-Dtest.dist=" + dist, "-Dtest.cache=" + alone),
            0);
    assertThat(output)
        .contains("The engine is GRAALWASM")
        .containsPattern("First boot of Pyodide \\S+ on GraalWasm")
        .doesNotContain("without a snapshot");
    assertThat(List.of("reprlib", "lzma")).allMatch(modules::isCached);

    // This Node has stack switching and garbage collection, which GraalWasm lacks.
    Kit.run(
            Restored.class,
            Engine.GRAALWASM,
            "node=../test-programs/target/node/node_modules/node/bin/node",
            "dist=" + dist,
            "cache.dir=" + directory.resolve("assisted"))
        .assertAllPassed(1);
    assertThat(output).contains(Restored.state);
  }

  @Test
  @Tag("graalwasm")
  void onlyGraalsOwnAssertionsAreTurnedOff() throws ClassNotFoundException {
    Kit.run(Automatic.class, Engine.GRAALWASM).assertAllPassed(1);
    assertThat(Class.forName("org.graalvm.wasm.WasmModule").desiredAssertionStatus()).isFalse();
    assertThat(getClass().desiredAssertionStatus()).isTrue();
  }

  /**
   * The command starts the engine, and then finds no runtime. The option for native access stands
   * in for the jar's manifest.
   */
  @Test
  @Tag("graalwasm")
  void theCommandLinePrintsNoWarningOfTheJdk(@TempDir Path cache) throws Exception {
    ProcessBuilder jvm =
        Jvm.command(
            Main.class,
            "--enable-native-access=ALL-UNNAMED",
            "-Djunit.pyodide.offline=true",
            "-Djunit.pyodide.cache.dir=" + cache);
    jvm.command().addAll(List.of("test", "--", "../fixtures/suites/extremes"));
    assertThat(run(jvm, 2)).contains("offline").doesNotContain("WARNING");
  }

  /**
   * Maven's own JDK may be too old for GraalWasm. The message then names the JDK, and otherwise the
   * missing jars.
   */
  @Test
  void saysWhatIsMissingIfGraalWasmCannotRun() throws Exception {
    ProcessBuilder jvm = Jvm.command(Automatic.class);
    List<String> command = jvm.command();
    command.set(0, Path.of(System.getProperty("test.maven.jdk"), "bin", "java").toString());
    command.set(
        command.indexOf("-cp") + 1,
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("graalvm"))
            .collect(Collectors.joining(File.pathSeparator)));
    boolean isOld = Integer.getInteger("test.maven.jdk.version") < 21;
    assertThat(run(jvm, 1))
        .contains(
            "PyodideSetupException",
            "Node is not on the PATH",
            isOld ? "needs JDK 21 or newer" : "Stop excluding them");
  }
}
