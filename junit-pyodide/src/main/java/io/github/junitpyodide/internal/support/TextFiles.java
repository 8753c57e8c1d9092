package io.github.junitpyodide.internal.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the encoding of a text file, and decodes it as editors and shells save it. */
public final class TextFiles {
  public static final String BYTE_ORDER_MARK = "\uFEFF";

  /** The encoding that is assumed for a file that is not Unicode and declares none. */
  public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** A coding comment is looked for in this many characters at the start of a file. */
  private static final int CODING_COMMENT_REACH = 1000;

  private static final Pattern CODING_COMMENT =
      Pattern.compile("(?:[^\r\n]*(?:\r\n?|\n))??[ \t]*#[^\r\n]*?coding[:=][ \t]*([-\\w.]+)");

  private TextFiles() {}

  /** Reads a file, or returns nothing if it has more than {@code maxBytes}. */
  public static Optional<byte[]> readAtMost(Path file, int maxBytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      return bytes.length > maxBytes ? Optional.empty() : Optional.of(bytes);
    }
  }

  /** Decodes as {@link #decode(byte[], Charset)} does, with Windows-1252 as the fallback. */
  public static String decode(byte[] bytes) {
    return decode(bytes, WINDOWS_1252);
  }

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, and uses the fallback for bytes that are not valid as such.
   * The text has no byte order mark, and its lines end with LF.
   */
  public static String decode(byte[] bytes, Charset fallback) {
    String text;
    try {
      text = unicodeCharset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = new String(bytes, fallback);
    }
    return withoutByteOrderMarks(text).replace("\r\n", "\n").replace('\r', '\n');
  }

  /**
   * Returns the Unicode encoding that a file's first bytes suggest. Without a byte order mark, the
   * zero bytes of the first character show it, since that character is ASCII in all our formats.
   */
  public static Charset unicodeCharset(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    int start = (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    if (start == 0xFEFF || bytes[0] == 0) {
      return start == 0 ? Charset.forName("UTF-32BE") : UTF_16BE;
    }
    if (start == 0xFFFE || bytes[1] == 0) {
      boolean hasFourBytes = bytes.length > 3 && bytes[2] == 0 && bytes[3] == 0;
      return hasFourBytes ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    return UTF_8;
  }

  /**
   * Returns the encoding that a comment such as {@code # coding: latin-1} names on one of the first
   * two lines (PEP 263). It is empty if there is no such comment, or if Java lacks the encoding.
   */
  public static Optional<Charset> declaredCharset(String text) {
    Matcher comment =
        CODING_COMMENT.matcher(text).region(0, Math.min(text.length(), CODING_COMMENT_REACH));
    if (!comment.lookingAt()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Charset.forName(comment.group(1).replaceFirst("^latin[-_]?1\\b.*", "latin1")));
    } catch (IllegalArgumentException unknownToJava) {
      return Optional.empty();
    }
  }

  /** Removes the marks at the start of a text. Converting a file twice leaves more than one. */
  public static String withoutByteOrderMarks(String text) {
    int start = 0;
    while (text.startsWith(BYTE_ORDER_MARK, start)) {
      start++;
    }
    return text.substring(start);
  }
}
