package io.github.junitpyodide.internal.formats.lock;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * Decodes a lockfile as editors and shells save it: UTF-8, UTF-16 or UTF-32, with or without a BOM.
 */
final class Encodings {
  private Encodings() {}

  static String decode(byte[] bytes, Path file) {
    Charset charset = detect(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString();
    if (failed) {
      throw new PyodideSetupException(
          file
              + ", line "
              + (decoded.chars().filter(c -> c == '\n').count() + 1)
              + ", column "
              + (decoded.length() - decoded.lastIndexOf('\n'))
              + ": the lockfile is not valid "
              + charset
              + ". Save it as UTF-8.");
    }
    int start = 0;
    while (decoded.startsWith("\uFEFF", start)) {
      start++;
    }
    return decoded.substring(start);
  }

  /**
   * With no BOM, the first character's zero bytes show the encoding: in JSON and TOML it is ASCII.
   */
  private static Charset detect(byte[] bytes) {
    if (bytes.length < 4) {
      return UTF_8;
    }
    int first = ByteBuffer.wrap(bytes).getInt();
    if (first >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    }
    if ((first & 0xFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (first >>> 16 == 0xFEFF || bytes[0] == 0) {
      return StandardCharsets.UTF_16BE;
    }
    return first >>> 16 == 0xFFFE || bytes[1] == 0 ? StandardCharsets.UTF_16LE : UTF_8;
  }
}
