package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Launcher;

/** All that is needed to start an interpreter, and to start it again. */
public record Blueprint(Launcher launcher, Plan plan, InterpreterOptions options, ToolSupplier tools) {
  /** Starts to boot while the packages are still being planned. They play no part in that. */
  public static void anticipate(Launcher launcher, Plan bare, InterpreterOptions options) {
    Boot.of(launcher, bare, options).anticipate();
  }
}
