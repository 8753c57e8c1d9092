package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A {@code pyproject.toml}. Each part is checked when it is asked for. */
public final class Pyproject {
  private static final String FILE_NAME = "pyproject.toml";

  private final TomlValue root;

  private Pyproject(TomlValue root) {
    this.root = root;
  }

  /** Reads the {@code pyproject.toml} of a directory. A missing file declares nothing. */
  public static Pyproject in(Path directory) {
    Path file = directory.resolve(FILE_NAME);
    return Files.exists(file) ? new Pyproject(TomlValue.read(file)) : none(directory);
  }

  /** Returns a project file that declares nothing, whatever the directory holds. */
  public static Pyproject none(Path directory) {
    return new Pyproject(TomlValue.absent(directory.resolve(FILE_NAME)));
  }

  public Path file() {
    return root.position().file();
  }

  /** Returns the project's canonical name. */
  public Optional<String> name() {
    return field("name").map(ProjectNames::canonical);
  }

  /** Returns the project's version, unless the build computes it. */
  public Optional<Version> version() {
    return field("version").flatMap(Version::tryParse);
  }

  private Optional<String> field(String key) {
    return Optional.of(root.get("project").get(key))
        .filter(TomlValue::isPresent)
        .map(TomlValue::string);
  }

  public DependencyGroups groups() {
    return new DependencyGroups(root.get("dependency-groups"));
  }

  /** Returns the test options that cibuildwheel would use in its Pyodide build for the target. */
  public Cibuildwheel cibuildwheel(Target target) {
    return new Cibuildwheel(root.get("tool").get("cibuildwheel"), target);
  }
}
