package io.github.junitpyodide.internal.interpreter.cache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Remembers which bytecode a guest asked for after each key, in this run or an earlier one. */
final class ImportOrder {
  private static final int MOST_REMEMBERED = 20_000;
  private static final int LONGEST_KEY = 128;

  private final DerivedFiles derived;
  private final Map<String, String> followers;
  private final Path directory;

  /** Keeps one file for each key in a directory of the cache. */
  ImportOrder(DerivedFiles derived, Map<String, String> followers, Path directory) {
    this.derived = derived;
    this.followers = followers;
    this.directory = directory;
  }

  @Nullable String after(String key) {
    String next = followers.get(key);
    if (next == null && (next = read(key)) != null) {
      remember(key, next);
    }
    return next;
  }

  /** Notes the follower of a key, unless the key has one already. */
  void add(String key, String next, boolean forLaterRuns) {
    if (after(key) == null && remember(key, next) && forLaterRuns) {
      derived.write(fileOf(key), next.getBytes(ISO_8859_1));
    }
  }

  private boolean remember(String key, String next) {
    return followers.size() < MOST_REMEMBERED && followers.putIfAbsent(key, next) == null;
  }

  private @Nullable String read(String key) {
    Path file = fileOf(key);
    long size = file.toFile().length();
    try {
      String next = size > 0 && size <= LONGEST_KEY ? Files.readString(file, ISO_8859_1) : null;
      return next != null && BytecodeCache.isKey(next) ? next : null;
    } catch (IOException pruned) {
      return null;
    }
  }

  private Path fileOf(String key) {
    return directory.resolve(key + ".next");
  }
}
