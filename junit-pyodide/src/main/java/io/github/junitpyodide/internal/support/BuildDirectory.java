package io.github.junitpyodide.internal.support;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the output directory of a project's build. */
public final class BuildDirectory {
  private BuildDirectory() {}

  /** Returns {@code target} for a Maven project, and {@code build} for any other. */
  public static Path of(Path project) {
    return project.resolve(Files.exists(project.resolve("pom.xml")) ? "target" : "build");
  }
}
