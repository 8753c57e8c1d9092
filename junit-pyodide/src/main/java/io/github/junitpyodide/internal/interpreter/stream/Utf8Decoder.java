package io.github.junitpyodide.internal.interpreter.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.HexFormat;

/**
 * Decodes a stream that arrives in pieces. A byte that is not UTF-8 becomes an escape such as
 * {@code \xff}.
 */
final class Utf8Decoder {
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private byte[] unfinished = new byte[0];

  /**
   * Decodes the next piece. The bytes of an incomplete last character are kept for the next call.
   */
  String decode(byte[] bytes) {
    ByteBuffer in =
        unfinished.length == 0
            ? ByteBuffer.wrap(bytes)
            : ByteBuffer.allocate(unfinished.length + bytes.length)
                .put(unfinished)
                .put(bytes)
                .flip();
    CharBuffer out = CharBuffer.allocate(in.remaining());
    StringBuilder text = new StringBuilder();
    for (CoderResult result = decoder.decode(in, out, false);
        ;
        result = decoder.decode(in, out, false)) {
      text.append(out.flip());
      out.clear();
      if (!result.isError()) {
        break;
      }
      text.append(escape(in.get()));
    }
    unfinished = new byte[in.remaining()];
    in.get(unfinished);
    return text.toString();
  }

  /** Returns the bytes of an incomplete last character as escapes, and resets the decoder. */
  String finish() {
    String text = escape(unfinished);
    unfinished = new byte[0];
    return text;
  }

  private static String escape(byte... bytes) {
    return HexFormat.of().withPrefix("\\x").formatHex(bytes);
  }
}
