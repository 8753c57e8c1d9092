package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.AssistedLauncher;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.engine.browser.Browsers;
import io.github.junitpyodide.internal.engine.graalwasm.GraalLauncher;
import io.github.junitpyodide.internal.engine.node.NodeLauncher;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds engines. Each is set up once in a JVM, and holds nothing of a run. */
final class Launchers {
  private static final Map<Path, NodeLauncher> NODES = new ConcurrentHashMap<>();
  private static final Map<Path, Launcher> ASSISTED = new ConcurrentHashMap<>();
  private static @Nullable GraalLauncher graal;

  private Launchers() {}

  /**
   * Returns the launcher of the engine that a spec names. For {@code AUTO}, the configured engine
   * is used.
   *
   * @param mainThread whether the test needs a page's main thread, which only a browser has. The
   *     key {@code main.thread} asks for it too, but leaves other engines as they are.
   * @throws PyodideSetupException if the engine is not available on this machine
   */
  static Launcher of(
      Configuration configuration, Engine named, boolean mainThread, Progress progress) {
    Engine engine =
        named != Engine.AUTO
            ? named
            : configuration
                .read("engine", "one of " + Arrays.toString(Engine.values()), Configuration::engine)
                .orElse(Engine.AUTO);
    boolean onMainThread = configuration.flag("main.thread", false) || mainThread;
    if (mainThread && engine != Engine.CHROME && engine != Engine.FIREFOX) {
      throw new PyodideSetupException(
          "mainThread needs a browser's page, but the engine is "
              + engine
              + ". Choose CHROME or FIREFOX, in the annotation or in junit.pyodide.engine.");
    }
    String node = configuration.text("node").orElse(null);
    return switch (engine) {
      case AUTO ->
          node != null || Executables.find("node").isPresent()
              ? node(node)
              : graal("Node is not on the PATH, and ");
      case NODE -> node(node);
      case GRAALWASM -> withNodeIfPresent(graal(""), node);
      case CHROME, FIREFOX ->
          Browsers.launcher(
              BrowserConfiguration.read(configuration, engine), onMainThread, progress);
    };
  }

  private static Launcher node(@Nullable String setting) {
    Path executable =
        Executables.find(setting == null ? "node" : setting)
            .orElseThrow(
                () ->
                    new PyodideSetupException(
                        (setting == null
                                ? "Node is not on the PATH."
                                : "junit.pyodide.node is \""
                                    + setting
                                    + "\", which is no executable file.")
                            + " Install Node 18 or newer, name its executable in junit.pyodide.node, or"
                            + " choose the engine GRAALWASM, which needs only a JDK 21 or newer."));
    return NODES.compute(
        executable,
        (path, known) -> known == null || known.hasFailed() ? new NodeLauncher(path) : known);
  }

  /**
   * Returns a GraalWasm launcher that lets Node make its snapshots, if that is possible. Node boots
   * Pyodide in seconds, where GraalWasm takes minutes.
   */
  private static Launcher withNodeIfPresent(GraalLauncher engine, @Nullable String setting) {
    return Executables.find(setting == null ? "node" : setting)
        .filter(executable -> engine.takesPortableSnapshots())
        .map(
            executable ->
                ASSISTED.computeIfAbsent(
                    executable, unused -> new AssistedLauncher(engine, () -> node(setting))))
        .orElse(engine);
  }

  private static synchronized GraalLauncher graal(String preface) {
    if (graal == null) {
      int java = Runtime.version().feature();
      if (java < 21) {
        throw new PyodideSetupException(
            preface
                + "GraalWasm needs JDK 21 or newer, but the tests run on JDK "
                + java
                + ". Run them on a newer JDK, or install Node and choose the engine NODE or AUTO.");
      }
      try {
        graal = new GraalLauncher();
      } catch (LinkageError | IllegalArgumentException | IllegalStateException e) {
        throw new PyodideSetupException(
            preface
                + "GraalWasm cannot start: "
                + e
                + ". It needs the dependencies polyglot, js-language,"
                + " wasm-language and truffle-runtime of org.graalvm, in one version. Stop excluding them, or install Node"
                + " and choose the engine NODE or AUTO.",
            e);
      }
    }
    return graal;
  }
}
