package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.formats.wheel.Archive;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Undoes the compression that a server has applied to a download. */
final class ContentEncoding {
  private ContentEncoding() {}

  /**
   * Replaces a downloaded file with its decoded content. {@code header} is the response's {@code
   * Content-Encoding}.
   */
  static void decode(@Nullable String header, Path file) throws IOException, FetchException {
    String encoding = Objects.requireNonNullElse(header, "").strip().toLowerCase(Locale.ROOT);
    // Object stores repeat whatever was set at upload, such as "utf-8", which changes no byte.
    if (encoding.matches("br|zstd|deflate|compress")) {
      throw new FetchException(
          "it was sent with Content-Encoding: " + encoding + ", although only gzip was asked for");
    }
    if (!encoding.matches("(x-)?gzip") || !isGzip(file)) {
      return;
    }
    Path decoded = file.resolveSibling(file.getFileName() + ".decoded");
    try {
      gunzip(file, decoded);
      // Some servers label a .tar.gz as a gzip-encoded .tar. Such a file is kept as it was sent.
      if (!file.toString().matches("(?s).*\\.t?gz") || isGzip(decoded)) {
        Files.move(decoded, file, StandardCopyOption.REPLACE_EXISTING);
      }
    } finally {
      Files.deleteIfExists(decoded);
    }
  }

  private static boolean isGzip(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
    }
  }

  private static void gunzip(Path from, Path to) throws IOException, FetchException {
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    try (InputStream raw = Files.newInputStream(from);
        InputStream in = new GZIPInputStream(raw, buffer.length);
        OutputStream out = Files.newOutputStream(to)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        size += count;
        if (size > Archive.MAX_BYTES) {
          throw new FetchException("larger than 1 GiB when decoded, which is the limit");
        }
        out.write(buffer, 0, count);
      }
    }
  }
}
