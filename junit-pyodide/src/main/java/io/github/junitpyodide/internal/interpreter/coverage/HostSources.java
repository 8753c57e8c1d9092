package io.github.junitpyodide.internal.interpreter.coverage;

import io.github.junitpyodide.internal.interpreter.source.CopiedFiles;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.SlashPaths;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the file on the host that matches a file measured in the guest, because a coverage report
 * needs the source.
 */
final class HostSources {
  private static final List<String> ROOTS =
      List.of(".", "src", "python", "lib", "..", "../src", "../python", "../lib");

  private final Path directory;
  private final CopiedFiles copies;

  HostSources(Path directory, CopiedFiles copies) {
    this.directory = directory;
    this.copies = copies;
  }

  /**
   * Returns a file on the host that has the same text as {@code source}. The file from which the
   * guest's file was copied is tried first, and then the user's source tree. If neither matches, a
   * copy is written beside the data files.
   *
   * @param importPath the file's path relative to its entry of {@code sys.path}
   */
  Path of(String guestPath, String importPath, byte[] source) throws IOException {
    String relative =
        SlashPaths.normal(importPath.replace('\\', '/')).substring(1).replace(':', '_');
    List<Path> candidates = new ArrayList<>(copies.sourceOf(guestPath).stream().toList());
    ROOTS.forEach(root -> candidates.add(Path.of(root, relative)));
    for (Path candidate : candidates) {
      if (hasSameText(candidate, source)) {
        return candidate.toRealPath();
      }
    }
    // Each distinct text gets its own copy, because another version of the package, or a patched
    // one, has different lines.
    synchronized (HostSources.class) {
      for (int version = 1; ; version++) {
        Path copy =
            directory
                .resolve(".coverage-sources" + (version == 1 ? "" : "/" + version))
                .resolve(relative);
        if (!Files.exists(copy)) {
          AtomicFiles.write(copy, source);
        }
        if (hasSameText(copy, source)) {
          return copy.toRealPath();
        }
      }
    }
  }

  private static boolean hasSameText(Path file, byte[] source) throws IOException {
    return Files.isRegularFile(file)
        && TextFiles.decode(Files.readAllBytes(file)).equals(TextFiles.decode(source));
  }
}
