package io.github.junitpyodide.internal.interpreter.boot;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.cache.DerivedFiles;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Memory snapshots of a booted Pyodide. A file's name is its key and its checksum. */
final class Snapshots {
  private static final Map<Path, Slot> SLOTS = new ConcurrentHashMap<>();

  private Snapshots() {}

  /** The snapshot of one key in one cache. */
  static Slot slot(Path cache, String key) {
    return SLOTS.computeIfAbsent(directory(cache).resolve(key), stem -> new Slot(cache, stem));
  }

  /** Of the keys that start with this directory's name, the rest of the one that was used last. */
  static Optional<String> lastUsedIn(Path cache, String name) {
    File[] files = directory(cache).resolve(name).toFile().listFiles();
    String last = null;
    long lastUse = 0;
    for (File file : Objects.requireNonNullElse(files, new File[0])) {
      int dash = file.getName().indexOf('-');
      if (dash > 0 && !file.getName().startsWith(".") && file.lastModified() > lastUse) {
        last = file.getName().substring(0, dash);
        lastUse = file.lastModified();
      }
    }
    return Optional.ofNullable(last);
  }

  private static Path directory(Path cache) {
    return DerivedFiles.directory(cache).resolve("snapshots");
  }

  static final class Slot {
    private final Path cache;
    private final Path stem;
    private @Nullable Path file;
    private boolean unavailable;

    private Slot(Path cache, Path stem) {
      this.cache = cache;
      this.stem = stem;
    }

    /**
     * The snapshot's file. It is made once; if that fails, there is none for the rest of the run.
     */
    synchronized Optional<Path> get(Supplier<Optional<byte[]>> maker) {
      if (!unavailable && (file == null || !Files.exists(file))) {
        file = find().or(() -> makeUnderLock(maker)).orElse(null);
        unavailable = file == null;
      }
      return Optional.ofNullable(file);
    }

    /** The snapshot's file, if it has been made. */
    synchronized Optional<Path> existing() {
      if (!unavailable && (file == null || !Files.exists(file))) {
        file = find().orElse(null);
      }
      return Optional.ofNullable(file);
    }

    /** Gives up a snapshot that did not restore. */
    synchronized void reject() {
      unavailable = true;
      if (file != null) {
        var unused = file.toFile().delete();
        file = null;
      }
    }

    /** Of several JVMs that need it at once, one makes it and the others wait. */
    private Optional<Path> makeUnderLock(Supplier<Optional<byte[]>> maker) {
      Supplier<Optional<Path>> make = () -> find().or(() -> maker.get().flatMap(this::keep));
      try {
        Path name = Files.createDirectories(stem.getParent()).resolve(stem.getFileName() + ".lock");
        try (FileChannel lockFile = FileChannel.open(name, CREATE, WRITE)) {
          if (lockFile.tryLock() == null) {
            try (Progress progress = Progress.start("Waiting for the first boot in another JVM")) {
              lockFile.lock();
            }
          }
          return make.get();
        }
      } catch (IOException | OverlappingFileLockException e) {
        return make.get();
      }
    }

    private Optional<Path> find() {
      String prefix = stem.getFileName() + "-";
      File[] candidates =
          stem.toFile().getParentFile().listFiles((directory, name) -> name.startsWith(prefix));
      for (File candidate : Objects.requireNonNullElse(candidates, new File[0])) {
        try (FileChannel in = FileChannel.open(candidate.toPath())) {
          CRC32 crc = new CRC32();
          for (ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 18);
              in.read(buffer) > 0;
              buffer.clear()) {
            crc.update(buffer.flip());
          }
          if (candidate.toPath().equals(named(crc))) {
            var unused = candidate.setLastModified(System.currentTimeMillis());
            return Optional.of(candidate.toPath());
          }
        } catch (ClosedByInterruptException e) {
          throw new PyodideSetupException(
              "Reading the snapshot " + candidate + " was interrupted.", e);
        } catch (IOException e) {
          // An unreadable snapshot is deleted like a damaged one.
        }
        var unused = candidate.delete();
      }
      return Optional.empty();
    }

    private Optional<Path> keep(byte[] snapshot) {
      CRC32 crc = new CRC32();
      crc.update(snapshot);
      return Optional.of(named(crc)).filter(path -> DerivedFiles.write(cache, path, snapshot));
    }

    private Path named(CRC32 crc) {
      return stem.resolveSibling(stem.getFileName() + "-" + Long.toHexString(crc.getValue()));
    }
  }
}
