package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.FileMemo;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Stores the version and fingerprint of each runtime in the cache, so that a warm start reads none
 * of the runtime's files. A note's name is a hash of each file's size, identity and times, so any
 * write to the runtime invalidates the note.
 */
final class RuntimeNotes {
  private final Cache cache;

  RuntimeNotes(Cache cache) {
    this.cache = cache;
  }

  /** Returns the runtime in a directory. Its files are hashed only if no valid note exists. */
  RuntimeDirectory inspect(Path directory) throws FetchException {
    try {
      Path note = noteOn(directory);
      String[] known =
          note != null && Files.isRegularFile(note)
              ? Files.readString(note, ISO_8859_1).split(" ", -1)
              : new String[0];
      if (known.length == 2 && known[1].length() == 64) {
        return new RuntimeDirectory(directory, known[0], known[1]);
      }
      RuntimeDirectory runtime = RuntimeDirectory.inspect(directory);
      if (note != null) {
        remember(note, runtime);
      }
      return runtime;
    } catch (IOException e) {
      throw new FetchException(e.toString(), e);
    }
  }

  /** Notes a runtime that has just been hashed. */
  void add(RuntimeDirectory runtime) throws IOException {
    Path note = noteOn(runtime.directory());
    if (note != null) {
      remember(note, runtime);
    }
  }

  private @Nullable Path noteOn(Path directory) throws IOException {
    // A program can set back a file's modification time, but not its change time (ctime).
    boolean hasChangeTime =
        directory.getFileSystem().supportedFileAttributeViews().contains("unix");
    StringBuilder state = new StringBuilder(directory.toString());
    for (String name : RuntimeDirectory.filesIn(directory)) {
      Path path = directory.resolve(name);
      if (!Files.isRegularFile(path)) {
        return null;
      }
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      if (!FileMemo.isSettled(file)) {
        return null;
      }
      state
          .append(' ')
          .append(file.size())
          .append(' ')
          .append(file.lastModifiedTime().toMillis())
          .append(' ')
          .append(file.fileKey());
      if (hasChangeTime) {
        state
            .append(' ')
            .append(((FileTime) Files.getAttribute(path, "unix:ctime")).to(TimeUnit.NANOSECONDS));
      }
    }
    return cache.directory().resolve("dists").resolve(Hashes.sha256(state.toString()));
  }

  private static void remember(Path note, RuntimeDirectory runtime) {
    try {
      AtomicFiles.write(
          note, (runtime.version() + " " + runtime.fingerprint()).getBytes(ISO_8859_1));
    } catch (IOException e) {
      // Without the note, the next run hashes the runtime again.
    }
  }
}
