package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Makes what a jar holds available as files in the cache. */
final class JarResources {
  private JarResources() {}

  /**
   * Copies a file or directory out of a jar, unless the cache already has a copy of the same
   * content.
   */
  static Path extract(Cache cache, Path jar, String entry) throws IOException {
    String name = entry.replaceFirst("/+$", "");
    Path place = cache.directory().resolve("resources");
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      List<ZipEntry> files = new ArrayList<>();
      StringBuilder state = new StringBuilder(name);
      for (ZipEntry file : Collections.list(zip.entries())) {
        if (!file.isDirectory()
            && (name.isEmpty()
                || file.getName().equals(name)
                || file.getName().startsWith(name + "/"))) {
          files.add(file);
          state
              .append('\n')
              .append(file.getName())
              .append(' ')
              .append(file.getSize())
              .append(' ')
              .append(file.getCrc());
        }
      }
      place = place.resolve(Hashes.sha256(state.toString()));
      Predicate<Path> complete =
          root ->
              Files.exists(root.resolve(name))
                  && files.stream()
                      .allMatch(
                          file -> root.resolve(file.getName()).toFile().length() == file.getSize());
      if (!complete.test(place)) {
        try (Cache.Scratch scratch = cache.scratch()) {
          Path root = scratch.directory().resolve("content");
          unpack(zip, files, root);
          if (files.isEmpty()) {
            Files.createDirectories(root.resolve(name));
          }
          cache.keepDirectory(root, place, complete);
        }
      }
    }
    return place.resolve(name);
  }

  private static void unpack(ZipFile zip, List<ZipEntry> files, Path root) throws IOException {
    for (ZipEntry file : files) {
      Path copy = root.resolve(file.getName()).normalize();
      if (!copy.startsWith(root.normalize())) {
        throw new ZipException("the entry " + file.getName() + " leads out of the jar");
      }
      Files.createDirectories(copy.getParent());
      try (InputStream in = zip.getInputStream(file)) {
        Files.copy(in, copy);
      }
    }
  }
}
