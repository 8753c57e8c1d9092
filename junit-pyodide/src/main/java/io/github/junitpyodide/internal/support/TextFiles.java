package io.github.junitpyodide.internal.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Text as editors save it. */
public final class TextFiles {
  private TextFiles() {}

  /** Decodes by the byte order mark, else as UTF-8, else as Windows-1252. Lines end with LF. */
  public static String decode(byte[] bytes) {
    return decode(bytes, Charset.forName("windows-1252"));
  }

  /** Decodes by the byte order mark, else as UTF-8, else with the fallback. Lines end with LF. */
  public static String decode(byte[] bytes, Charset fallback) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length));
    String text;
    try {
      Charset charset =
          start.equals("fffe") || start.equals("feff") ? StandardCharsets.UTF_16 : UTF_8;
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = new String(bytes, fallback);
    }
    return (text.startsWith("\uFEFF") ? text.substring(1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }
}
