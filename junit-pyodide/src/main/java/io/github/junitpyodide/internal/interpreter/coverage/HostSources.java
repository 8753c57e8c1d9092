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

/** Finds the host's file for a measured file, since a report needs the source. */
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
   * A file with the same text: the one it was copied from, one in the user's source tree, or else a
   * copy beside the data files.
   *
   * @param importPath the path below its entry of {@code sys.path}
   */
  Path of(String guestPath, String importPath, byte[] source) throws IOException {
    String relative =
        SlashPaths.normal(importPath.replace('\\', '/')).substring(1).replace(':', '_');
    List<Path> candidates = new ArrayList<>(copies.sourceOf(guestPath).stream().toList());
    ROOTS.forEach(root -> candidates.add(Path.of(root, relative)));
    for (Path candidate : candidates) {
      if (holds(candidate, source)) {
        return candidate.toRealPath();
      }
    }
    // Another version of the package, or a patched one, has other lines.
    synchronized (HostSources.class) {
      for (int version = 1; ; version++) {
        Path copy =
            directory
                .resolve(".coverage-sources" + (version == 1 ? "" : "/" + version))
                .resolve(relative);
        if (!Files.exists(copy)) {
          AtomicFiles.write(copy, source);
        }
        if (holds(copy, source)) {
          return copy.toRealPath();
        }
      }
    }
  }

  private static boolean holds(Path file, byte[] source) throws IOException {
    return Files.isRegularFile(file)
        && TextFiles.decode(Files.readAllBytes(file)).equals(TextFiles.decode(source));
  }
}
