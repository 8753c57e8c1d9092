package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Exactly what an interpreter is started, and restarted, from. Everything in it is on disk and has
 * been checked.
 *
 * @param launcher the engine
 * @param packages what to install, each after what it depends on
 * @param files what to copy into the guest's working directory
 * @param env the guest's environment variables
 * @param tools plans the packages that a suite or coverage needs later
 */
public record Plan(
    Launcher launcher,
    RuntimeDirectory runtime,
    List<PlannedPackage> packages,
    List<Copy> files,
    Map<String, String> env,
    InterpreterOptions options,
    ToolSupplier tools) {

  /**
   * A file or directory of the host, and where it goes.
   *
   * @param target a path with forward slashes, relative to the guest's working directory
   */
  public record Copy(Path source, String target) {}
}
