package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a lockfile's text, and has the limits that hold for every format. */
final class LockText {
  static final int MAX_BYTES = 16 << 20;
  static final int MAX_DEPTH = 64;
  static final int MAX_TOKENS = 1_000_000;

  private LockText() {}

  static String read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    }
    if (bytes.length > MAX_BYTES) {
      throw new PyodideSetupException(
          file
              + " is larger than 16 MiB, the limit for a lockfile. Check that it is the right file.");
    }
    return Encodings.decode(bytes, file);
  }

  /** The error for a file that could not be read. */
  static PyodideSetupException unreadable(Path file, IOException cause) {
    return new PyodideSetupException(
        cause instanceof NoSuchFileException
            ? "The lockfile "
                + file.toAbsolutePath()
                + " does not exist. Check the path, or make one with \"lock add\"."
            : "The lockfile "
                + file
                + " cannot be read ("
                + cause
                + "). Name the file itself, and check its permissions.",
        cause);
  }

  static boolean hasMergeConflict(String text) {
    return text.contains("\n<<<<<<< ");
  }
}
