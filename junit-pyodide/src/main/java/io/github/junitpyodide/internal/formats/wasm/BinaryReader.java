package io.github.junitpyodide.internal.formats.wasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * A cursor over the values of WebAssembly's binary format. Every method throws {@link
 * MalformedModuleException} where the bytes do not hold what it reads.
 */
public final class BinaryReader {
  private static final int MAX_STREAMED_BYTES = 64 << 20;
  private static final int MAX_INDEX_BYTES = 5;
  private static final int MAX_NUMBER_BYTES = 10;

  private final byte[] bytes;
  private final int end;
  private int position;

  /** Reads from the array without copying it. */
  public BinaryReader(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  private BinaryReader(byte[] bytes, int position, int end) {
    this.bytes = bytes;
    this.position = position;
    this.end = end;
  }

  /**
   * Reads a block from a stream, as {@link #block} does from an array. This serves a module of
   * which only the start is wanted.
   */
  static BinaryReader blockOf(InputStream in) throws IOException {
    ByteArrayOutputStream prefix = new ByteArrayOutputStream();
    for (int next = in.read(); next >= 0; next = in.read()) {
      prefix.write(next);
      if (next < 0x80 || prefix.size() == MAX_INDEX_BYTES) {
        break;
      }
    }
    int size = new BinaryReader(prefix.toByteArray()).index();
    byte[] content = in.readNBytes(size > MAX_STREAMED_BYTES ? 0 : size);
    if (content.length != size) {
      throw endsEarly();
    }
    return new BinaryReader(content);
  }

  /** Returns a second cursor, at the same place. */
  public BinaryReader copy() {
    return new BinaryReader(bytes, position, end);
  }

  /** Returns whether any byte is left. */
  public boolean hasMore() {
    return position < end;
  }

  /** Returns the offset of the next byte. */
  public int position() {
    return position;
  }

  /** Returns the next byte, which stays unread. */
  public int peek() {
    if (position >= end) {
      throw endsEarly();
    }
    return bytes[position] & 0xFF;
  }

  /** Reads one byte. */
  public int octet() {
    int value = peek();
    position++;
    return value;
  }

  /**
   * Reads an index or a size, which is an unsigned LEB128 number. No engine accepts such a number
   * from 2^31 on.
   */
  public int index() {
    long value = 0;
    for (int count = 0; count < MAX_INDEX_BYTES; count++) {
      int next = octet();
      value |= (long) (next & 0x7F) << (7 * count);
      if (next < 0x80 && value <= Integer.MAX_VALUE) {
        return (int) value;
      }
      if (next < 0x80) {
        break;
      }
    }
    throw new MalformedModuleException("a number is too large");
  }

  /**
   * Reads the length of a vector. The length is never more than the bytes left, so it is safe to
   * allocate.
   */
  public int count() {
    int count = index();
    if (count > end - position) {
      throw endsEarly();
    }
    return count;
  }

  /** Passes over a LEB128 number of up to 64 bits, signed or not. */
  public void skipNumber() {
    for (int count = 0; count < MAX_NUMBER_BYTES; count++) {
      if (octet() < 0x80) {
        return;
      }
    }
    throw new MalformedModuleException("a number is too large");
  }

  /** Skips the given number of bytes. */
  public void skip(int count) {
    if (count > end - position) {
      throw endsEarly();
    }
    position += count;
  }

  /**
   * Returns a cursor over content that follows its size, such as a section or a function's body.
   */
  public BinaryReader block() {
    int size = count();
    position += size;
    return new BinaryReader(bytes, position - size, position);
  }

  /** Reads a name. */
  public String text() {
    return new String(block().rest(), UTF_8);
  }

  /** Reads all the bytes that are left. */
  public byte[] rest() {
    int start = position;
    position = end;
    return since(start);
  }

  /** Returns the bytes from an earlier {@link #position} to the present one. */
  public byte[] since(int start) {
    return Arrays.copyOfRange(bytes, start, position);
  }

  /** Checks that no byte is left. */
  public void expectEnd() {
    if (hasMore()) {
      throw new MalformedModuleException("bytes follow the end of a section or function");
    }
  }

  private static MalformedModuleException endsEarly() {
    return new MalformedModuleException("it ends early");
  }
}
