package io.github.junitpyodide.internal.interpreter;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A temporary file that holds byte arrays, so that the heap need not. */
final class BlobFile {
  /** The size of one read or write. Each allocates a native buffer of its own size. */
  private static final int CHUNK_BYTES = 1 << 20;

  private final Path path;

  /**
   * The open file. A channel is not used, because an interrupt of a test's thread would close it.
   */
  private final RandomAccessFile file;

  BlobFile() throws IOException {
    path = Files.createTempFile("junit-pyodide-", ".journal");
    file = new RandomAccessFile(path.toFile(), "rw");
    // Deleting the open file, where the system allows that, means that not even a killed JVM leaves
    // it behind.
    var unused = path.toFile().delete();
  }

  /** Appends the arrays, and returns the position to read them from. */
  long append(List<byte[]> blobs) throws IOException {
    long position = file.length();
    file.seek(position);
    ByteBuffer lengths =
        ByteBuffer.allocate(Integer.BYTES * (blobs.size() + 1)).putInt(blobs.size());
    for (byte[] blob : blobs) {
      lengths.putInt(blob.length);
    }
    file.write(lengths.array());
    for (byte[] blob : blobs) {
      for (long at = 0; at < blob.length; at += CHUNK_BYTES) {
        file.write(blob, (int) at, (int) Math.min(CHUNK_BYTES, blob.length - at));
      }
    }
    return position;
  }

  List<byte[]> read(long position) throws IOException {
    file.seek(position);
    ByteBuffer lengths = ByteBuffer.wrap(readBytes(Integer.BYTES * file.readInt()));
    List<byte[]> blobs = new ArrayList<>();
    while (lengths.hasRemaining()) {
      blobs.add(readBytes(lengths.getInt()));
    }
    return blobs;
  }

  private byte[] readBytes(int length) throws IOException {
    byte[] bytes = new byte[length];
    for (long at = 0; at < length; at += CHUNK_BYTES) {
      file.readFully(bytes, (int) at, (int) Math.min(CHUNK_BYTES, length - at));
    }
    return bytes;
  }

  void delete() {
    try {
      file.close();
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // Ignored: the file stays in the temporary directory, where it does no harm.
    }
  }
}
