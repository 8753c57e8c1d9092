package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the text of a lockfile in either format. */
final class LockText {
  private static final int MAX_BYTES = 16 << 20;

  private LockText() {}

  /** Reads UTF-8, UTF-16 or UTF-32. No other encoding is guessed, since it could change a URL. */
  static String read(Path file) {
    byte[] bytes;
    try {
      bytes =
          TextFiles.readAtMost(file, MAX_BYTES)
              .orElseThrow(
                  () ->
                      new PyodideSetupException(
                          file
                              + " is larger than 16 MiB, the limit for a lockfile. Check that it is the right file."));
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    Charset charset = TextFiles.unicodeCharset(bytes);
    CharBuffer buffer = CharBuffer.allocate(bytes.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), buffer, true).isError();
    String text = buffer.flip().toString();
    if (failed) {
      long line = text.chars().filter(c -> c == '\n').count() + 1;
      throw new PyodideSetupException(
          "%s, line %s, column %s: the lockfile is not valid %s. Save it as UTF-8."
              .formatted(file, line, text.length() - text.lastIndexOf('\n'), charset));
    }
    return TextFiles.withoutByteOrderMarks(text);
  }

  /** Returns the error for a file that could not be read. */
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
