package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.RuntimeInfo;

/** The versions that a running guest reports. */
public record RuntimeFacts(
    String version,
    String pythonVersion,
    String emscriptenVersion,
    String abi,
    Engine engine,
    boolean jspi,
    String description)
    implements PyodideRuntime {

  static RuntimeFacts of(RuntimeInfo facts, Launcher launcher) {
    String emscripten = facts.emscripten();
    String platform =
        facts.pyemscriptenAbi() != null
            ? "pyemscripten_" + facts.pyemscriptenAbi()
            : facts.pyodideAbi() != null
                ? "pyodide_" + facts.pyodideAbi()
                : "emscripten_" + emscripten.replace('.', '_');
    String abi =
        platform.startsWith("py") ? platform.substring(platform.indexOf('_') + 1) : platform;
    String description =
        "Pyodide "
            + facts.version()
            + " (Python "
            + facts.python()
            + ", "
            + platform
            + "), "
            + launcher.description();
    return new RuntimeFacts(
        facts.version(),
        facts.python(),
        emscripten,
        abi,
        launcher.kind(),
        facts.jspi(),
        description);
  }

  @Override
  public String toString() {
    return description;
  }
}
