package io.github.junitpyodide.internal.support;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where a project's build puts what it makes. */
public final class BuildDirectory {
  private BuildDirectory() {}

  /** Maven's directory, or else that of Gradle and Python's tools. */
  public static Path of(Path project) {
    return project.resolve(Files.exists(project.resolve("pom.xml")) ? "target" : "build");
  }
}
