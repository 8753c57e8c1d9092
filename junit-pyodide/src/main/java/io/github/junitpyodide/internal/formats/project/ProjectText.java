package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a project's text files in the encodings that editors and shells save them in. */
final class ProjectText {
  private static final int MAX_MEBIBYTES = 4;

  private ProjectText() {}

  /**
   * Returns the text without a byte order mark, and with LF between its lines. A file that is not
   * Unicode may name its encoding in a coding comment, as pip allows.
   */
  static String read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new PyodideSetupException(file + " is not a regular file. Name a text file.");
    }
    Optional<byte[]> bytes;
    try {
      bytes = TextFiles.readAtMost(file, MAX_MEBIBYTES << 20);
    } catch (IOException e) {
      throw new PyodideSetupException(
          file + " cannot be read (" + e + "). Check its permissions.", e);
    }
    if (bytes.isEmpty()) {
      throw new PyodideSetupException(
          "%s is larger than the limit of %d MiB. Check that it is the right file."
              .formatted(file, MAX_MEBIBYTES));
    }
    Charset fallback =
        TextFiles.declaredCharset(new String(bytes.get(), StandardCharsets.ISO_8859_1))
            .orElse(TextFiles.WINDOWS_1252);
    // Joining files leaves a mark at the start of a line, and DOS tools end a file with Ctrl-Z.
    return TextFiles.decode(bytes.get(), fallback).replaceAll("(?m)^\uFEFF+|\\x1A\\n?\\z", "");
  }
}
