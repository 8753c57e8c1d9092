package io.github.junitpyodide.internal.formats.wheel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Reads tar files, plain or compressed with gzip or bzip2. */
final class TarArchive extends Archive {
  private TarArchive(Path file) {
    super(file);
  }

  /**
   * Returns the type {@link Archive}, so that the JVM loads Commons Compress for tar files only.
   */
  static Archive of(Path file) {
    return new TarArchive(file);
  }

  @Override
  void index() throws IOException {
    try (InputStream raw = Files.newInputStream(file());
        TarArchiveInputStream tar = decode(raw)) {
      TarArchiveEntry entry = tar.getNextEntry();
      if (entry == null) {
        throw new EOFException("it has no entries");
      }
      for (; entry != null; entry = tar.getNextEntry()) {
        if (!entry.isCheckSumOK()) {
          throw new IOException("an entry does not match its checksum");
        }
        if (entry.isSymbolicLink() || entry.isLink()) {
          throw refusal(
              "has the link \"" + entry.getName() + "\". Pack the file itself in its place.");
        }
        admit(entry.getName(), entry.getRealSize(), entry.isDirectory());
      }
    }
  }

  @Override
  void visit(Predicate<String> wanted, Visitor visitor) throws IOException {
    try (InputStream raw = Files.newInputStream(file());
        TarArchiveInputStream tar = decode(raw)) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        String name = normal(entry.getName());
        if (!entry.isDirectory() && wanted.test(name)) {
          visitor.visit(name, tar);
        }
      }
    }
  }

  private TarArchiveInputStream decode(InputStream raw) throws IOException {
    String name = file().toString();
    InputStream in = new BufferedInputStream(raw);
    if (name.endsWith("gz")) {
      in = new GZIPInputStream(in, 1 << 16);
    } else if (name.endsWith("bz2")) {
      in = new BZip2CompressorInputStream(in);
    }
    return new TarArchiveInputStream(in, UTF_8.name());
  }
}
