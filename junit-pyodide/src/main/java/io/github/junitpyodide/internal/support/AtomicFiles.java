package io.github.junitpyodide.internal.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes files so that a reader, or a process that starts after a kill, never sees half of one. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Replaces or creates a file, and the directories above it. */
  public static void write(Path file, byte[] content) throws IOException {
    Path partial = file.toAbsolutePath().resolveSibling("." + UUID.randomUUID() + ".part");
    Files.createDirectories(partial.getParent());
    try {
      Files.write(partial, content);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
