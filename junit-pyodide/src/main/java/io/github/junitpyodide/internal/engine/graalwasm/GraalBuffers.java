package io.github.junitpyodide.internal.engine.graalwasm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.graalvm.polyglot.HostAccess.Export;
import org.graalvm.polyglot.Value;

/** Copies bytes into a wasm memory on behalf of {@code byte-copies.js}. */
public final class GraalBuffers {
  GraalBuffers() {}

  /**
   * Copies a range of bytes. The source and the target may overlap.
   *
   * <p>The polyglot API reads in bulk, but writes at most eight bytes a call. So this method skips
   * the words that the target already holds, which for a snapshot are the majority.
   */
  @Export
  public void copy(Value source, long from, Value target, long to, int length) {
    ByteBuffer wanted = ByteBuffer.wrap(read(source, from, length)).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer present = ByteBuffer.wrap(read(target, to, length)).order(ByteOrder.LITTLE_ENDIAN);
    int at = 0;
    for (; at <= length - Long.BYTES; at += Long.BYTES) {
      if (wanted.getLong(at) != present.getLong(at)) {
        target.writeBufferLong(ByteOrder.LITTLE_ENDIAN, to + at, wanted.getLong(at));
      }
    }
    for (; at < length; at++) {
      target.writeBufferByte(to + at, wanted.get(at));
    }
  }

  static byte[] read(Value buffer, long offset, int length) {
    byte[] bytes = new byte[length];
    buffer.readBuffer(offset, bytes, 0, length);
    return bytes;
  }
}
