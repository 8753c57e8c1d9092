package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.fetch.RuntimeFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Exactly what an interpreter consists of. Everything in it is on disk and has been checked.
 *
 * @param distribution the runtime
 * @param packages what to install, each after what it depends on
 * @param files what to copy into the guest's working folder
 * @param env the guest's environment variables
 */
public record Plan(
    RuntimeFolder distribution,
    List<PlannedPackage> packages,
    List<Copy> files,
    Map<String, String> env) {

  /**
   * A file or folder of the host, and where it goes.
   *
   * @param target a path with forward slashes, relative to the guest's working folder
   */
  public record Copy(Path source, String target) {}
}
