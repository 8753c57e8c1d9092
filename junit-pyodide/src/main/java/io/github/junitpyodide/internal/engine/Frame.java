package io.github.junitpyodide.internal.engine;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A message between Java and the bridge. It is encoded as the number of parts, followed by each
 * part's length and bytes.
 */
public record Frame(List<byte[]> parts) {
  /** The largest size of a frame in bytes, which is a little less than that of a Java array. */
  public static final int LARGEST = Integer.MAX_VALUE - 64;

  /** Returns the size of the encoded frame in bytes. */
  public long size() {
    long size = Integer.BYTES;
    for (byte[] part : parts) {
      size += Integer.BYTES + part.length;
    }
    return size;
  }

  /** Returns the encoded frame. */
  public byte[] encode() {
    ByteBuffer buffer = ByteBuffer.allocate((int) size()).putInt(parts.size());
    parts.forEach(part -> buffer.putInt(part.length).put(part));
    return buffer.array();
  }

  public void writeTo(DataOutput out) throws IOException {
    out.writeInt(parts.size());
    for (byte[] part : parts) {
      out.writeInt(part.length);
      out.write(part);
    }
  }

  /** Decodes the next frame. */
  public static Frame readFrom(DataInput in) throws IOException {
    List<byte[]> parts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      byte[] part = new byte[in.readInt()];
      in.readFully(part);
      parts.add(part);
    }
    return new Frame(parts);
  }
}
