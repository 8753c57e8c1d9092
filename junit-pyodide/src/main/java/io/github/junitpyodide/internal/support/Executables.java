package io.github.junitpyodide.internal.support;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds programs. */
public final class Executables {
  /**
   * The file extensions of executables. On Windows, a file without one, such as the {@code npm}
   * beside {@code npm.cmd}, is a script for Unix shells.
   */
  private static final List<String> ENDINGS =
      File.separatorChar == '\\' ? List.of(".exe", ".cmd", ".bat") : List.of("");

  private Executables() {}

  /** Finds an executable by its path, or by its name on the JVM's {@code PATH}. */
  public static Optional<Path> find(String name) {
    return find(name, System.getenv());
  }

  /** Finds an executable by its path, or by its name on the {@code PATH} of an environment. */
  public static Optional<Path> find(String name, Map<String, String> env) {
    Stream<File> places =
        name.contains("/") || name.contains(File.separator)
            ? Stream.of(new File(name))
            : directories(env).map(directory -> new File(directory, name));
    List<String> endings = ENDINGS.stream().anyMatch(name::endsWith) ? List.of("") : ENDINGS;
    return places
        .flatMap(place -> endings.stream().map(ending -> new File(place + ending)))
        .filter(file -> file.isFile() && file.canExecute())
        .map(file -> file.toPath().toAbsolutePath())
        .findFirst();
  }

  private static Stream<String> directories(Map<String, String> env) {
    return env.entrySet().stream()
        .filter(variable -> variable.getKey().equalsIgnoreCase("PATH"))
        .flatMap(variable -> Stream.of(variable.getValue().split(File.pathSeparator, -1)))
        .map(directory -> directory.replace("\"", ""))
        .filter(directory -> !directory.isEmpty());
  }
}
