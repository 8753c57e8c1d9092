package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.FileMemo;
import io.github.junitpyodide.internal.support.Hashes;
import java.io.IOException;
import java.nio.file.Path;

/**
 * What a run has read from files: hashes, wheels and lockfiles. Each file is read once, unless it
 * changes.
 */
public final class FileMemos {
  private final FileMemo<String> hashes = new FileMemo<>();
  private final FileMemo<Wheel> wheels = new FileMemo<>();
  private final FileMemo<Lockfile> lockfiles = new FileMemo<>();
  private final FileMemo<Pylock> pylocks = new FileMemo<>();

  /** Returns a file's SHA-256. */
  public String sha256(Path file) {
    return hashes.get(file, FileMemos::hash);
  }

  /** Returns the wheel in a file, as {@link Wheel#open} does. */
  public Wheel wheel(Path file) {
    return wheels.get(file, Wheel::open);
  }

  /** Returns the lockfile in a file, as {@link Lockfile#read} does. */
  public Lockfile lockfile(Path file) {
    return lockfiles.get(file, Lockfile::read);
  }

  /** Returns the {@code pylock.toml} in a file, as {@link Pylock#read} does. */
  public Pylock pylock(Path file) {
    return pylocks.get(file, Pylock::read);
  }

  private static String hash(Path file) {
    try {
      return Hashes.sha256(file);
    } catch (IOException e) {
      throw new PyodideSetupException(
          file + " cannot be read (" + e + "). Check its permissions.", e);
    }
  }
}
