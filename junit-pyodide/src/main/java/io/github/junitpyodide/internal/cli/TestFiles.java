package io.github.junitpyodide.internal.cli;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the {@code test} command copies into the guest: the tests and pytest's configuration, but
 * not the package's source, which would hide the wheel.
 *
 * @param copies the host's files and directories, by their paths in the guest
 * @param arguments pytest's arguments, with the guest's paths
 */
record TestFiles(Map<String, Path> copies, List<String> arguments) {
  private static final List<String> TEST_DIRECTORIES = List.of("tests", "test", "testing");
  private static final List<String> CONFIGURATION =
      List.of(
          "conftest.py",
          "pytest.toml",
          ".pytest.toml",
          "pytest.ini",
          ".pytest.ini",
          "pyproject.toml",
          "tox.ini",
          "setup.cfg");

  /** pytest's options whose value may look like a path, and is none to copy. */
  private static final Set<String> WITH_OTHER_VALUE =
      Set.of(
          "-k",
          "-m",
          "-p",
          "-o",
          "-W",
          "--ignore",
          "--ignore-glob",
          "--deselect",
          "--cov",
          "--rootdir",
          "--basetemp");

  static TestFiles of(Path workingDirectory, List<String> words, List<String> further) {
    Path root = workingDirectory.toAbsolutePath().normalize();
    TestFiles files = new TestFiles(new LinkedHashMap<>(), new ArrayList<>());
    files.addConfiguration(root, root);
    boolean installed = words.contains("--pyargs");
    boolean namesTests = installed;
    String previous = "";
    for (String word : words) {
      String name = word.split("::", 2)[0];
      Optional<Path> path =
          word.startsWith("-") || WITH_OTHER_VALUE.contains(previous)
              ? Optional.empty()
              : existing(root, name);
      if (path.isPresent() && previous.equals("-c")) {
        files.arguments.add(files.copy(root, path.get()));
      } else if (path.isPresent() && !installed && !path.get().equals(root)) {
        files.arguments.add(files.addTests(root, path.get()) + word.substring(name.length()));
        namesTests = true;
      } else {
        files.arguments.add(word);
      }
      previous = word;
    }
    if (!namesTests) {
      TEST_DIRECTORIES.forEach(
          name -> existing(root, name).ifPresent(directory -> files.copy(root, directory)));
    }
    for (String name : further) {
      files.copy(
          root,
          existing(root, name)
              .orElseThrow(
                  () ->
                      new PyodideSetupException(
                          "--file names \"" + name + "\", which is not in " + root + ".")));
    }
    return files;
  }

  private static Optional<Path> existing(Path root, String name) {
    try {
      return Optional.of(root.resolve(name).normalize())
          .filter(path -> !name.isEmpty() && Files.exists(path));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** Copies the whole directory of tests that a path lies in, since they share helpers and data. */
  private String addTests(Path root, Path path) {
    boolean inside = path.startsWith(root);
    Path unit =
        Files.isDirectory(path) || !inside || root.equals(path.getParent())
            ? path
            : requireNonNull(path.getParent());
    for (Path above = path; above != null && !root.startsWith(above); above = above.getParent()) {
      if (TEST_DIRECTORIES.contains(String.valueOf(above.getFileName()))
          && (inside || !TEST_DIRECTORIES.contains(String.valueOf(unit.getFileName())))) {
        unit = above;
      }
    }
    for (Path above = unit.getParent();
        inside && above != null && !above.equals(root);
        above = above.getParent()) {
      addConfiguration(root, above);
    }
    String target = copy(root, unit);
    return unit.equals(path) ? target : target + "/" + slashed(unit.relativize(path));
  }

  private void addConfiguration(Path root, Path directory) {
    CONFIGURATION.forEach(name -> existing(directory, name).ifPresent(file -> copy(root, file)));
  }

  /** What is outside the working directory lands in the guest's under its own name. */
  private String copy(Path root, Path source) {
    String target =
        source.startsWith(root)
            ? slashed(root.relativize(source))
            : String.valueOf(source.getFileName());
    Path other = copies.putIfAbsent(target, source);
    if (other != null && !other.equals(source)) {
      throw new PyodideSetupException(
          other
              + " and "
              + source
              + " would both become \""
              + target
              + "\" in the guest. Run the command in a directory above both.");
    }
    return target;
  }

  private static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }
}
