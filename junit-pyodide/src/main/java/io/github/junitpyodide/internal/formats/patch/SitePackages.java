package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.internal.formats.wheel.Installation;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The files of {@code site-packages}, with changes laid over them. Archives are only ever read, and
 * a change is made on a copy, so that one which fails leaves nothing behind.
 */
public final class SitePackages {
  private final String directory;
  private final NavigableMap<String, Installation> originals;
  private final NavigableMap<String, Optional<byte[]>> changes;

  private SitePackages(
      String directory,
      NavigableMap<String, Installation> originals,
      NavigableMap<String, Optional<byte[]>> changes) {
    this.directory = directory;
    this.originals = originals;
    this.changes = changes;
  }

  /** Collects the files that these packages put into the given directory of the guest. */
  public static SitePackages of(String directory, List<Installation> packages) {
    NavigableMap<String, Installation> originals = new TreeMap<>();
    for (Installation installation : packages) {
      for (String path : installation.paths()) {
        if (path.startsWith(directory + "/")) {
          originals.put(path.substring(directory.length() + 1), installation);
        }
      }
    }
    return new SitePackages(directory, originals, new TreeMap<>());
  }

  SitePackages copy() {
    return new SitePackages(directory, originals, new TreeMap<>(changes));
  }

  /** Returns whether a package ships this file, even if a patch has since changed or deleted it. */
  boolean ships(String path) {
    return originals.containsKey(path);
  }

  /** Returns the shipped files whose paths have the given start. */
  Set<String> shipped(String start) {
    return originals.subMap(start, start + Character.MAX_VALUE).keySet();
  }

  /** Returns whether the package that ships this file has compiled code. */
  boolean isOfCompiledPackage(String path) {
    Installation owner = originals.get(path);
    return owner != null && owner.paths().stream().anyMatch(each -> each.endsWith(".so"));
  }

  Optional<byte[]> read(String path) {
    Optional<byte[]> changed = changes.get(path);
    return changed != null
        ? changed
        : Optional.ofNullable(originals.get(path)).map(owner -> owner.read(directory + "/" + path));
  }

  /**
   * Returns whether no file can be created at a path, because the path is a directory or one of its
   * parents is a file.
   */
  boolean isBlocked(String path) {
    Set<String> files = new TreeSet<>(shipped(path + "/"));
    files.addAll(changes.subMap(path + "/", path + "/" + Character.MAX_VALUE).keySet());
    for (int slash = path.indexOf('/'); slash > 0; slash = path.indexOf('/', slash + 1)) {
      files.add(path.substring(0, slash));
    }
    return files.stream()
        .anyMatch(file -> changes.containsKey(file) ? changes.get(file).isPresent() : ships(file));
  }

  void write(String path, byte[] content) {
    changes.put(path, Optional.of(content));
  }

  void delete(String path) {
    changes.put(path, Optional.empty());
  }

  /**
   * Returns a package with the changes to its files, and the new files that are nearest to its own.
   */
  public Installation applyTo(Installation installation) {
    Map<String, Optional<byte[]>> own = new TreeMap<>();
    changes.forEach(
        (path, content) -> {
          if (installation.equals(ownerOf(path))) {
            own.put(directory + "/" + path, content);
          }
        });
    return own.isEmpty() ? installation : installation.with(own);
  }

  private Installation ownerOf(String path) {
    Installation owner = originals.get(path);
    for (int end = path.length(); owner == null; ) {
      end = path.lastIndexOf('/', end - 1);
      owner =
          shipped(path.substring(0, end + 1)).stream().findFirst().map(originals::get).orElse(null);
    }
    return owner;
  }
}
