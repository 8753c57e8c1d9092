package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.formats.project.PytestConfiguration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A recipe on disk, and what lies around it.
 *
 * @param file its {@code meta.yaml}, as an absolute path
 */
record RecipeDirectory(Path file) {
  private static final String RECIPE = "meta.yaml";

  /**
   * Returns the recipes that a path stands for: a recipe's file, its directory, or a directory of
   * those. The list is empty for any other file, which a glob may have matched.
   */
  static List<RecipeDirectory> at(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    if (!Files.isDirectory(absolute)) {
      return absolute.toString().matches("(?is).*\\.ya?ml")
          ? List.of(new RecipeDirectory(absolute))
          : List.of();
    }
    List<Path> directories =
        Files.exists(absolute.resolve(RECIPE)) ? List.of(absolute) : list(absolute, "[^.].*");
    return directories.stream()
        .map(directory -> directory.resolve(RECIPE))
        .filter(Files::exists)
        .map(RecipeDirectory::new)
        .toList();
  }

  private static List<Path> list(Path directory, String namePattern) {
    return Stream.of(Objects.requireNonNullElse(directory.toFile().list(), new String[0]))
        .filter(name -> name.matches(namePattern))
        .sorted()
        .map(directory::resolve)
        .toList();
  }

  Path directory() {
    return Objects.requireNonNull(file.getParent());
  }

  List<Path> tests() {
    return list(directory(), "test_.*\\.py");
  }

  /**
   * Returns the recipe's {@code dist} directory, if {@code pyodide build-recipes} has left a wheel
   * there.
   */
  Optional<Path> built() {
    return Optional.of(directory().resolve("dist"))
        .filter(dist -> !list(dist, ".*\\.whl").isEmpty());
  }

  /**
   * Returns the nearest directory with pytest's configuration. pytest loads no {@code conftest.py}
   * from above that directory.
   */
  Optional<Path> pytestRoot() {
    return Stream.iterate(directory(), Objects::nonNull, Path::getParent)
        .filter(
            above -> PytestConfiguration.FILES.stream().map(above::resolve).anyMatch(Files::exists))
        .findFirst();
  }
}
