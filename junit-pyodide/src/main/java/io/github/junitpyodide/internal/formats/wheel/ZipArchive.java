package io.github.junitpyodide.internal.formats.wheel;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * Reads wheels and zip files, and checks each entry against the size and checksum that it declares.
 */
final class ZipArchive extends Archive {
  private static final int END_SIGNATURE = 0x06054b50;
  private static final int END_LENGTH = 22;
  private static final int ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
  private static final int ZIP64_LOCATOR_LENGTH = 20;

  ZipArchive(Path file) {
    super(file);
  }

  @Override
  void index() throws IOException {
    // ZipFile loads the whole central directory, so its size is checked first.
    if (centralDirectorySize() > MAX_INDEX_BYTES) {
      throw tooManyEntries();
    }
    try (ZipFile zip = new ZipFile(file().toFile())) {
      for (Iterator<? extends ZipEntry> all = zip.entries().asIterator(); all.hasNext(); ) {
        ZipEntry entry = all.next();
        admit(entry.getName(), entry.getSize(), entry.isDirectory());
      }
    } catch (IllegalArgumentException badEncoding) {
      throw unreadable(badEncoding);
    }
  }

  private long centralDirectorySize() throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file().toFile(), "r")) {
      byte[] bytes =
          new byte[(int) Math.min(in.length(), 0xFFFF + END_LENGTH + ZIP64_LOCATOR_LENGTH)];
      in.seek(in.length() - bytes.length);
      in.readFully(bytes);
      ByteBuffer tail = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      for (int end = bytes.length - END_LENGTH; end >= 0; end--) {
        if (tail.getInt(end) != END_SIGNATURE) {
          continue;
        }
        int locator = end - ZIP64_LOCATOR_LENGTH;
        if (locator < 0 || tail.getInt(locator) != ZIP64_LOCATOR_SIGNATURE) {
          return Integer.toUnsignedLong(tail.getInt(end + 12));
        }
        in.seek(tail.getLong(locator + 8) + 40);
        return Long.reverseBytes(in.readLong());
      }
      throw new ZipException("the end of a zip file is missing");
    }
  }

  @Override
  void visit(Predicate<String> wanted, Visitor visitor) throws IOException {
    try (ZipFile zip = new ZipFile(file().toFile())) {
      // Of two entries with one name, the later wins, as in Python's zipfile.
      Map<String, ZipEntry> chosen = new LinkedHashMap<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = normal(entry.getName());
        if (!entry.isDirectory() && wanted.test(name)) {
          chosen.put(name, entry);
        }
      }
      for (Map.Entry<String, ZipEntry> entry : chosen.entrySet()) {
        try (InputStream in = new Checked(zip.getInputStream(entry.getValue()), entry.getValue())) {
          visitor.visit(entry.getKey(), in);
        }
      }
    }
  }

  private final class Checked extends FilterInputStream {
    private final ZipEntry entry;
    private final CRC32 checksum = new CRC32();
    private long size;

    Checked(InputStream in, ZipEntry entry) {
      super(in);
      this.entry = entry;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      try {
        int count = in.read(buffer, offset, length);
        if (count > 0) {
          size += count;
          checksum.update(buffer, offset, count);
        }
        if (size > entry.getSize() || (count < 0 && checksum.getValue() != entry.getCrc())) {
          throw new ZipException(entry.getName() + " does not match its size or checksum");
        }
        return count;
      } catch (IOException e) {
        throw unreadable(e);
      }
    }

    @Override
    public long skip(long count) {
      byte[] skipped = new byte[(int) Math.max(0, Math.min(count, 8192))];
      return Math.max(0, read(skipped, 0, skipped.length));
    }
  }
}
