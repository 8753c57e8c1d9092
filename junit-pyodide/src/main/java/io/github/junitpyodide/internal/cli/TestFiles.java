package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks the paths that the {@code test} command is given. */
final class TestFiles {
  private static final int REPLACEMENT_CHARACTER = 0xfffd;

  private TestFiles() {}

  /**
   * Refuses a working directory or an argument that the JVM could not decode. Without a UTF-8
   * locale, the JVM loses all characters but ASCII before the command starts.
   */
  static void requireIntactNames(Path workingDirectory, List<String> arguments) {
    String remedy = " Set LC_ALL=C.UTF-8, or another locale with UTF-8.";
    if (!Files.isDirectory(workingDirectory)) {
      throw new PyodideSetupException(
          "The working directory, "
              + workingDirectory
              + ", cannot be found in this locale."
              + remedy);
    }
    for (String argument : arguments) {
      if (argument.indexOf(REPLACEMENT_CHARACTER) >= 0) {
        throw new PyodideSetupException(
            "The argument " + argument + " cannot be read in this locale." + remedy);
      }
    }
  }

  /**
   * Returns a copy for each named file outside the tree. Each goes into the guest's working
   * directory under its own name.
   */
  static List<FileCopy> copies(Path tree, List<String> names) {
    Path root = tree.toAbsolutePath().normalize();
    Map<String, FileCopy> copies = new LinkedHashMap<>();
    for (String name : names) {
      Path source = existing(root, name);
      if (source.startsWith(root)) {
        continue;
      }
      String target = String.valueOf(source.getFileName());
      FileCopy other = copies.putIfAbsent(target, new FileCopy(source, target));
      if (other != null && !other.source().equals(source)) {
        throw new PyodideSetupException(
            "%s and %s would both become \"%s\" in the guest. Run the command in a directory above both."
                .formatted(other.source(), source, target));
      }
    }
    return List.copyOf(copies.values());
  }

  private static Path existing(Path root, String name) {
    String missing = "--file names \"" + name + "\", which is not in " + root + ".";
    try {
      Path path = root.resolve(name).normalize();
      if (name.isEmpty() || !Files.exists(path)) {
        throw new PyodideSetupException(missing);
      }
      return path;
    } catch (InvalidPathException e) {
      throw new PyodideSetupException(missing, e);
    }
  }
}
