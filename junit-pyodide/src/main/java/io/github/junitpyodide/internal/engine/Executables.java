package io.github.junitpyodide.internal.engine;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds programs. */
public final class Executables {
  private Executables() {}

  /** Finds an executable by its path, or by its name on the {@code PATH}. */
  public static Optional<Path> find(String name) {
    boolean bare = !name.contains("/") && !name.contains(File.separator);
    String folders =
        bare
            ? System.getenv().entrySet().stream()
                .filter(variable -> variable.getKey().equalsIgnoreCase("PATH"))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("")
            : "";
    for (String folder : folders.split(File.pathSeparator, -1)) {
      for (String file : List.of(name + ".exe", name)) {
        try {
          Path path = Path.of(folder.replace("\"", "")).resolve(file);
          if (Files.isRegularFile(path) && Files.isExecutable(path)) {
            return Optional.of(path.toAbsolutePath());
          }
        } catch (InvalidPathException e) {
          // A broken entry must not hide the later ones.
        }
      }
    }
    return Optional.empty();
  }
}
