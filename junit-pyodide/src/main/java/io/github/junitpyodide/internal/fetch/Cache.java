package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.PyodideSetupException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The directory that keeps what was fetched. Everything is made in a scratch directory and then
 * moved into place, so several processes can share it, and a kill leaves nothing half written.
 */
public final class Cache {
  private static final String LAYOUT = "v1";
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

  private final Path directory;
  private final FileMemos memos = new FileMemos();
  private final Map<Path, Object> locks = new ConcurrentHashMap<>();

  /** Creates a cache in the given directory, or in the platform's usual place if that is null. */
  public Cache(@Nullable Path root) {
    directory =
        (root != null
                ? root
                : usualPlace(
                    System.getProperty("os.name"),
                    System.getenv(),
                    Path.of(System.getProperty("user.home"))))
            .toAbsolutePath()
            .resolve(LAYOUT);
  }

  static Path usualPlace(String os, Map<String, String> env, Path home) {
    boolean windows = os.startsWith("Windows");
    String configured = env.getOrDefault(windows ? "LOCALAPPDATA" : "XDG_CACHE_HOME", "");
    String usual = windows ? "AppData/Local" : os.startsWith("Mac") ? "Library/Caches" : ".cache";
    return home.resolve(configured.isEmpty() ? usual : configured).resolve("junit-pyodide");
  }

  /**
   * Returns the subdirectory for the current version of the cache's layout. It may not exist yet.
   */
  public Path directory() {
    return directory;
  }

  /** Returns what has been read from files, both in this cache and elsewhere. */
  public FileMemos memos() {
    return memos;
  }

  /** Returns the monitor that a thread holds while it fills a place in this cache. */
  Object lockOf(Path place) {
    return locks.computeIfAbsent(place, unused -> new Object());
  }

  /** Returns the path at which a file with the given hash and name is kept. */
  public Path placeOf(String sha256, String fileName) {
    return directory.resolve("files").resolve(sha256).resolve(fileName);
  }

  /** Returns the file with the given hash and name, if the cache has it undamaged. */
  public Optional<Path> find(String sha256, String fileName) {
    Path file = placeOf(sha256, fileName);
    return Files.isRegularFile(file) && memos.sha256(file).equals(sha256)
        ? Optional.of(file)
        : Optional.empty();
  }

  /** Moves a file from a scratch directory into the cache, and returns its new path. */
  public Path keep(Path file) {
    String sha256 = memos.sha256(file);
    String fileName = file.getFileName().toString();
    Path place = placeOf(sha256, fileName);
    try {
      if (find(sha256, fileName).isEmpty()) {
        Files.createDirectories(place.getParent());
        Files.move(file, place, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      // Windows refuses to replace a file that another process has just put there and opened.
      return find(sha256, fileName).orElseThrow(() -> unwritable(e));
    }
    return place;
  }

  /**
   * Moves a finished directory to its place in the cache, unless another process has already put a
   * valid directory there. A directory that fails the test {@code sound} is replaced.
   *
   * @return whether it was moved
   */
  public boolean keepDirectory(Path finished, Path place, Predicate<Path> sound) {
    try (Scratch damaged = scratch()) {
      Files.createDirectories(place.getParent());
      if (Files.exists(place) && !sound.test(place)) {
        Files.move(place, damaged.directory().resolve("damaged"), StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(finished, place, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException e) {
      if (!sound.test(place)) {
        throw unwritable(e);
      }
      return false;
    }
  }

  /**
   * Creates a directory for work in progress. Also removes the scratch directories that killed
   * processes left more than a day ago.
   */
  public Scratch scratch() {
    Path all = directory.resolve("tmp");
    try {
      Files.createDirectories(all);
      long limit = System.currentTimeMillis() - ABANDONED_AFTER.toMillis();
      for (File other : Objects.requireNonNullElse(all.toFile().listFiles(), new File[0])) {
        if (other.lastModified() < limit) {
          new Scratch(other.toPath()).close();
        }
      }
      return new Scratch(Files.createDirectory(all.resolve(UUID.randomUUID().toString())));
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /** Returns the error for a write to the cache that failed. */
  public PyodideSetupException unwritable(IOException cause) {
    return new PyodideSetupException(
        "The cache "
            + directory
            + " cannot be written ("
            + cause
            + "). Free some space, or set junit.pyodide.cache.dir to a directory that you may write to.",
        cause);
  }

  /** A directory that is deleted on close. */
  public record Scratch(Path directory) implements AutoCloseable {
    @Override
    public void close() {
      try (Stream<Path> tree = Files.walk(directory)) {
        tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      } catch (IOException | UncheckedIOException e) {
        // Ignored: scratch() removes leftovers once they are a day old.
      }
    }
  }
}
