package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.support.Fields;

/** What a live guest says of itself. */
record RuntimeFacts(
    String version,
    String pythonVersion,
    String emscriptenVersion,
    String abi,
    Engine engine,
    boolean jspi,
    String description)
    implements PyodideRuntime {

  static RuntimeFacts of(Fields facts, Launcher launcher) {
    String emscripten = facts.text("emscripten");
    String platform =
        facts.has("pyemscriptenAbi")
            ? "pyemscripten_" + facts.text("pyemscriptenAbi")
            : facts.has("pyodideAbi")
                ? "pyodide_" + facts.text("pyodideAbi")
                : "emscripten_" + emscripten.replace('.', '_');
    String abi =
        platform.startsWith("py") ? platform.substring(platform.indexOf('_') + 1) : platform;
    String description =
        "Pyodide "
            + facts.text("version")
            + " (Python "
            + facts.text("python")
            + ", "
            + platform
            + "), "
            + launcher.description();
    return new RuntimeFacts(
        facts.text("version"),
        facts.text("python"),
        emscripten,
        abi,
        launcher.kind(),
        facts.is("jspi"),
        description);
  }

  @Override
  public String toString() {
    return description;
  }
}
