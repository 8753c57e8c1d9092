package io.github.junitpyodide.internal.formats.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes text so that encoding it again gives the same bytes, as patches and patched files need.
 */
final class LosslessText {
  static final String MARK = "\uFEFF";

  private LosslessText() {}

  /** A user's file, without a byte-order mark and with line feeds alone between its lines. */
  static String read(Path file, String kind, int mostMebibytes) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((mostMebibytes << 20) + 1);
    } catch (IOException e) {
      throw new PyodideSetupException(
          "The %s %s cannot be read (%s). Check its path and permissions.".formatted(kind, file, e),
          e);
    }
    if (bytes.length > mostMebibytes << 20) {
      throw new PyodideSetupException(
          "%s is larger than %d MiB, the limit for a %s. Check that it is the right file."
              .formatted(file, mostMebibytes, kind));
    }
    Charset charset = charsetOf(bytes);
    String text = charset.name().startsWith("UTF") ? new String(bytes, charset) : byLine(bytes);
    while (text.startsWith(MARK)) {
      text = text.substring(1);
    }
    // A patch of a CRLF file has two carriage returns once it is checked out on Windows.
    return text.contains("\n")
        ? text.replace("\r\n", "\n").replace("\r\n", "\n")
        : text.replace('\r', '\n');
  }

  /** One patch can change files of several encodings, and its author's name can be in another. */
  private static String byLine(byte[] bytes) {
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

  /** The likeliest encoding in which these bytes survive being decoded and encoded. */
  static Charset charsetOf(byte[] bytes) {
    int start = bytes.length < 2 ? -1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    Charset likeliest = UTF_8;
    if (start == 0xFFFE || (start > 0 && bytes[1] == 0)) {
      likeliest = bytes.length > 3 && bytes[2] == 0 && bytes[3] == 0 ? utf32("LE") : UTF_16LE;
    } else if (start == 0xFEFF || (start >= 0 && bytes[0] == 0)) {
      likeliest = start == 0 ? utf32("BE") : UTF_16BE;
    }
    return lossless(bytes, likeliest);
  }

  private static Charset lossless(byte[] bytes, Charset likeliest) {
    for (Charset charset : List.of(likeliest, Charset.forName("windows-1252"))) {
      // Java's UTF-32 decoders drop the mark.
      if (charset.name().startsWith("UTF-32")
          || Arrays.equals(new String(bytes, charset).getBytes(charset), bytes)) {
        return charset;
      }
    }
    return ISO_8859_1;
  }

  private static Charset utf32(String order) {
    return Charset.forName("UTF-32" + order);
  }
}
