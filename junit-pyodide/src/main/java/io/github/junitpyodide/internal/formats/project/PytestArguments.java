package io.github.junitpyodide.internal.formats.project;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the tests that pytest's arguments name, without pytest's parser. */
public final class PytestArguments {
  /** pytest's options whose value may be a path, and yet names no test to run. */
  private static final Set<String> WITH_VALUE =
      Set.of(
          "-c",
          "-k",
          "-m",
          "-p",
          "--basetemp",
          "--confcutdir",
          "--cov",
          "--cov-config",
          "--deselect",
          "--dist-dir",
          "--ignore",
          "--ignore-glob",
          "--junit-xml",
          "--junitxml",
          "--known-failures",
          "--log-file",
          "--rootdir");

  private PytestArguments() {}

  /**
   * Returns the first word that names tests: a path or node id from the directory, or {@code
   * --pyargs}.
   */
  public static Optional<String> firstNamedTest(List<String> arguments, Path directory) {
    String previous = "";
    for (String word : arguments) {
      boolean mayBePath = !word.startsWith("-") && !WITH_VALUE.contains(previous);
      File path = new File(word.split("::", 2)[0]);
      if (word.equals("--pyargs")
          || (mayBePath
              && !word.isEmpty()
              && (path.isAbsolute() ? path : new File(directory.toFile(), path.getPath()))
                  .exists())) {
        return Optional.of(word);
      }
      previous = word;
    }
    return Optional.empty();
  }
}
