package io.github.junitpyodide.internal.formats.wheel;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.SlashPaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds a library among the installed files, where a release's loader looks for it. */
final class LibrarySearch {
  private static final String ORIGIN = "$ORIGIN";

  private final Target target;
  private final PackageLoader loader;

  /** The packages, with the latest first, since its files replace those of the others. */
  private final List<Installation> packages = new ArrayList<>();

  private final Map<String, LibraryFile> read = new HashMap<>();

  LibrarySearch(Target target, PackageLoader loader) {
    this.target = target;
    this.loader = loader;
  }

  /** Records a package's files, and returns those that the loader loads, in the archive's order. */
  List<LibraryFile> add(Installation installation) {
    packages.add(0, installation);
    List<String> entries =
        installation.archive().names().stream()
            .filter(entry -> LibraryNames.isLoaded(entry, target))
            .toList();
    if (!entries.isEmpty()) {
      read(installation, Set.copyOf(entries));
    }
    return entries.stream().map(installation::path).map(read::get).toList();
  }

  private void read(Installation installation, Set<String> entries) {
    installation
        .archive()
        .read(
            entries::contains,
            (entry, content) -> {
              String path = installation.path(entry);
              read.put(
                  path, LibraryFile.read(path, entry + " in " + installation.fileName(), content));
            });
  }

  /**
   * Returns the directories to search, in order.
   *
   * @param root the file of the package that is being loaded
   * @param user the root, or a library that it needs
   */
  List<String> directories(Installation installation, LibraryFile root, LibraryFile user) {
    Set<String> directories = new LinkedHashSet<>();
    if (loader != PackageLoader.SINCE_0_28) {
      directories.add(
          target.sitePackages() + "/" + installation.fileName().split("-", -1)[0] + ".libs");
    }
    directories.addAll(List.of(Target.LIBRARY_DIRECTORY, target.sitePackages()));
    if (loader == PackageLoader.SINCE_0_28) {
      for (String path : user.module().runtimePaths()) {
        directories.add(
            SlashPaths.normal(
                path.startsWith(ORIGIN)
                    ? user.directory() + path.substring(ORIGIN.length())
                    : path));
      }
    } else {
      directories.add(root.directory());
    }
    return List.copyOf(directories);
  }

  /** Returns the file that the loader takes for a name that a library is linked to. */
  Optional<LibraryFile> find(String name, List<String> directories, LibraryFile root) {
    if (name.startsWith("/")) {
      return libraryAt(name);
    }
    if (loader == PackageLoader.SINCE_0_28 && name.contains("/")) {
      return Optional.empty();
    }
    Optional<LibraryFile> found =
        directories.stream()
            .flatMap(directory -> libraryAt(directory + "/" + name).stream())
            .findFirst();
    return found.isEmpty() && loader == PackageLoader.SINCE_0_27
        ? pathsEndingIn(name)
            .filter(path -> path.startsWith(root.directory() + "/"))
            .findFirst()
            .flatMap(this::libraryAt)
        : found;
  }

  /** Returns the installed files with this name, whether or not the loader would find them. */
  Stream<String> pathsEndingIn(String name) {
    return packages.stream()
        .flatMap(installation -> installation.paths().stream())
        .filter(path -> path.endsWith("/" + name));
  }

  private Optional<LibraryFile> libraryAt(String anyPath) {
    String path = SlashPaths.normal(anyPath);
    for (Installation installation : packages) {
      String entry = installation.entryAt(path);
      if (entry != null) {
        if (!read.containsKey(installation.path(entry))) {
          read(installation, Set.of(entry));
        }
        return Optional.ofNullable(read.get(installation.path(entry))).map(file -> file.at(path));
      }
    }
    return Optional.empty();
  }
}
