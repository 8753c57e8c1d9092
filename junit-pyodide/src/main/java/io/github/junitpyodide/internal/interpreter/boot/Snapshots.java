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
  private final DerivedFiles derived;
  private final Progress progress;
  private final Map<String, Slot> slots = new ConcurrentHashMap<>();

  Snapshots(DerivedFiles derived, Progress progress) {
    this.derived = derived;
    this.progress = progress;
  }

  /** Returns the place for the snapshot of one key. */
  Slot slot(String key) {
    return slots.computeIfAbsent(key, unused -> new Slot(directory().resolve(key)));
  }

  /** Returns the key, within the directory of this name, of the snapshot that was used last. */
  Optional<String> lastUsedIn(String name) {
    File[] files = directory().resolve(name).toFile().listFiles();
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

  private Path directory() {
    return derived.directory().resolve("snapshots");
  }

  /** The place for one snapshot, which may not have been made yet. */
  final class Slot {
    private final Path stem;
    private @Nullable Path file;
    private boolean unavailable;

    private Slot(Path stem) {
      this.stem = stem;
    }

    /**
     * Returns the snapshot's file, and makes it if it is missing. If that fails, this run does not
     * try again.
     */
    synchronized Optional<Path> get(Supplier<Optional<byte[]>> maker) {
      if (!unavailable && (file == null || !Files.exists(file))) {
        file = find().or(() -> makeUnderLock(maker)).orElse(null);
        unavailable = file == null;
      }
      return Optional.ofNullable(file);
    }

    /** Returns the snapshot's file, if it has been made. */
    synchronized Optional<Path> existing() {
      if (!unavailable && (file == null || !Files.exists(file))) {
        file = find().orElse(null);
      }
      return Optional.ofNullable(file);
    }

    /** Deletes a snapshot that could not be restored. This run does not make it again. */
    synchronized void reject() {
      unavailable = true;
      if (file != null) {
        var unused = file.toFile().delete();
        file = null;
      }
    }

    /** Makes the snapshot. If several JVMs need it at once, one makes it and the others wait. */
    private Optional<Path> makeUnderLock(Supplier<Optional<byte[]>> maker) {
      Supplier<Optional<Path>> make = () -> find().or(() -> maker.get().flatMap(this::keep));
      try {
        Path name = Files.createDirectories(stem.getParent()).resolve(stem.getFileName() + ".lock");
        try (FileChannel lockFile = FileChannel.open(name, CREATE, WRITE)) {
          if (lockFile.tryLock() == null) {
            try (Progress.Activity waiting =
                progress.start("Waiting for the first boot in another JVM")) {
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
      return Optional.of(named(crc)).filter(path -> derived.write(path, snapshot));
    }

    private Path named(CRC32 crc) {
      return stem.resolveSibling(stem.getFileName() + "-" + Long.toHexString(crc.getValue()));
    }
  }
}
