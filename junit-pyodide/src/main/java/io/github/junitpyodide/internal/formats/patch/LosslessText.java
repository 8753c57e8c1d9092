package io.github.junitpyodide.internal.formats.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.TextFiles;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes text so that encoding it again gives the same bytes, as patches and patched files need.
 */
final class LosslessText {
  private LosslessText() {}

  /** Reads a user's file. The text has no byte order mark, and has LF between its lines. */
  static String read(Path file, String kind, int maxMebibytes) {
    byte[] bytes;
    try {
      bytes =
          TextFiles.readAtMost(file, maxMebibytes << 20)
              .orElseThrow(
                  () ->
                      new PyodideSetupException(
                          "%s is larger than %d MiB, the limit for a %s. Check that it is the right file."
                              .formatted(file, maxMebibytes, kind)));
    } catch (IOException e) {
      throw new PyodideSetupException(
          "The %s %s cannot be read (%s). Check its path and permissions.".formatted(kind, file, e),
          e);
    }
    Charset charset = charsetOf(bytes);
    String text =
        TextFiles.withoutByteOrderMarks(
            charset.name().startsWith("UTF") ? new String(bytes, charset) : decodeEachLine(bytes));
    // A patch of a CRLF file has two carriage returns once it is checked out on Windows.
    return text.contains("\n")
        ? text.replace("\r\n", "\n").replace("\r\n", "\n")
        : text.replace('\r', '\n');
  }

  /**
   * Decodes each line alone, since one patch can change files of several encodings, and its
   * author's name can be in yet another.
   */
  private static String decodeEachLine(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (int start = 0, end = 0; start < bytes.length; start = end) {
      do {
        end++;
      } while (end < bytes.length && bytes[end - 1] != '\n');
      byte[] line = Arrays.copyOfRange(bytes, start, end);
      text.append(new String(line, lossless(line, UTF_8)));
    }
    return text.toString();
  }

  /** Returns the likeliest encoding in which these bytes survive being decoded and encoded. */
  static Charset charsetOf(byte[] bytes) {
    return lossless(bytes, TextFiles.unicodeCharset(bytes));
  }

  private static Charset lossless(byte[] bytes, Charset likeliest) {
    for (Charset charset : List.of(likeliest, TextFiles.WINDOWS_1252)) {
      // Java's UTF-32 decoders drop the mark.
      if (charset.name().startsWith("UTF-32")
          || Arrays.equals(new String(bytes, charset).getBytes(charset), bytes)) {
        return charset;
      }
    }
    return ISO_8859_1;
  }
}
