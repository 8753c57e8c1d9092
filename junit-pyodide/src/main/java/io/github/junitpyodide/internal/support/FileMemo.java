package io.github.junitpyodide.internal.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Remembers what was computed from a file, for as long as the file stays the same. */
public final class FileMemo<T> {
  /**
   * The age from which a file is remembered. A younger file could change again without getting a
   * new time stamp.
   */
  private static final long SETTLED_MILLIS = 2_000;

  private record Known<T>(long size, FileTime modified, T value) {}

  private final Map<Path, Known<T>> known = new ConcurrentHashMap<>();

  /** Returns whether any further change to the file would show in its time stamp. */
  public static boolean isSettled(BasicFileAttributes file) {
    return System.currentTimeMillis() - file.lastModifiedTime().toMillis() > SETTLED_MILLIS;
  }

  /**
   * Returns the value that is remembered for a file. Calls the reader if there is none, or if the
   * file has changed.
   */
  public T get(Path file, Function<Path, T> reader) {
    BasicFileAttributes now;
    try {
      now = Files.readAttributes(file, BasicFileAttributes.class);
    } catch (IOException e) {
      // The reader knows what the file is for, so it gives the better error message.
      return reader.apply(file);
    }
    Known<T> before = known.get(file);
    if (before != null
        && before.size == now.size()
        && before.modified.equals(now.lastModifiedTime())) {
      return before.value;
    }
    boolean settled = isSettled(now);
    T value = reader.apply(file);
    if (settled) {
      known.put(file, new Known<>(now.size(), now.lastModifiedTime(), value));
    }
    return value;
  }
}
