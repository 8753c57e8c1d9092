package io.github.junitpyodide.internal.interpreter.cache;

import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * The part of the cache that only saves time: snapshots and bytecode. A damaged file is not used, a
 * failed write is no error, and the oldest files go when there are too many.
 */
public final class DerivedFiles {
  static final long MOST_BYTES = 1L << 30;
  private final Path cache;
  private final Progress progress;
  private final AtomicBoolean isPruned = new AtomicBoolean();

  public DerivedFiles(Path cache, Progress progress) {
    this.cache = cache;
    this.progress = progress;
  }

  /** Returns the directory of these files. */
  public Path directory() {
    return cache.resolve("derived");
  }

  /** Returns whether the file was written. The first write of a run also prunes the cache. */
  public boolean write(Path file, byte[] content) {
    if (!isPruned.getAndSet(true)) {
      prune(directory(), MOST_BYTES);
    }
    try {
      AtomicFiles.write(file, content);
      return true;
    } catch (IOException e) {
      progress.sayOnce(
          "The cache "
              + cache
              + " cannot be written, so runs are slower. Set junit.pyodide.cache.dir to a directory that you may write to.");
      return false;
    }
  }

  static void prune(Path directory, long mostBytes) {
    record CachedFile(File file, long size, long modified) {}
    try (Stream<Path> tree = Files.walk(directory)) {
      List<CachedFile> newestFirst =
          tree.map(Path::toFile)
              .filter(File::isFile)
              .map(file -> new CachedFile(file, file.length(), file.lastModified()))
              .sorted(Comparator.comparingLong(CachedFile::modified).reversed())
              .toList();
      long total = 0;
      for (CachedFile entry : newestFirst) {
        total += entry.size();
        if (total > mostBytes) {
          Files.deleteIfExists(entry.file().toPath());
        }
      }
    } catch (IOException | UncheckedIOException e) {
      // There is no such directory yet, or another process is at work in it.
    }
  }
}
