package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Resources;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Supplies Pyodide runtimes: a user's own directory, or a release from the cache, npm or the CDN. A
 * release must have the hash that this library pins for it, or else the hash of its first download.
 */
public final class Runtimes {
  /**
   * The file whose first line is the fingerprint of the download. The file sizes that follow are
   * written for earlier versions of this library, which read them.
   */
  private static final String MANIFEST = "manifest.txt";

  /**
   * The modification time given to fetched files. {@link RuntimeNotes} writes no note for files
   * that were modified just now.
   */
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000_000L);

  private final Cache cache;
  private final Network network;
  private final Npm npm;
  private final RuntimeNotes notes;

  /** Creates a supplier for the project in this process's working directory. */
  public Runtimes(Cache cache, Network network) {
    this(cache, network, Path.of("").toAbsolutePath(), "node");
  }

  /**
   * Creates a supplier that follows npm's configuration for the project in the given directory.
   *
   * @param node the name or path of Node's executable, whose own npm is used if no other runs
   */
  public Runtimes(Cache cache, Network network, Path project, String node) {
    this.cache = cache;
    this.network = network;
    npm = new Npm(cache, network, project, node);
    notes = new RuntimeNotes(cache);
  }

  /** Returns the fingerprint that the runtime of a known release must have. */
  public static Optional<String> pinned(String version) {
    for (String line : Resources.text("fetch/runtime-hashes.csv").split("\n", -1)) {
      if (line.startsWith(version + ",")) {
        return Optional.of(line.substring(version.length() + 1).strip());
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the runtime of a release. It is fetched if the cache has no intact copy.
   *
   * @param version in Python's spelling, such as {@code 315.0.0a2}
   */
  public RuntimeDirectory release(String version) {
    Path place = cache.directory().resolve("runtimes").resolve(version);
    synchronized (cache.lockOf(place)) {
      try {
        return cached(version, place);
      } catch (FetchException e) {
        try (Progress.Activity downloads = network.progress().downloads().group()) {
          return fetch(version, place, "\n  the cache, " + place + ": " + e.getMessage());
        }
      }
    }
  }

  /** Returns the user's own build in a directory. It is not checked against a pinned hash. */
  public RuntimeDirectory own(Path directory) {
    try {
      return notes.inspect(directory);
    } catch (FetchException e) {
      throw new PyodideSetupException(
          "dist is "
              + directory
              + ", which is not a Pyodide runtime: "
              + e.getMessage()
              + ". Name the dist directory of a Pyodide build, or the directory of the npm package.",
          e);
    }
  }

  /** Returns the version of the runtime in a directory, if there is one. */
  public Optional<String> versionIn(Path directory) {
    try {
      return Optional.of(notes.inspect(directory).version());
    } catch (FetchException noRuntime) {
      return Optional.empty();
    }
  }

  private RuntimeDirectory cached(String version, Path place) throws FetchException {
    if (!Files.exists(place)) {
      throw new FetchException("not there");
    }
    RuntimeDirectory runtime = notes.inspect(place);
    if (!runtime.fingerprint().equals(pinned(version).orElseGet(() -> firstFingerprint(place)))) {
      throw new FetchException("its files have been changed");
    }
    return runtime;
  }

  private boolean isSound(String version, Path place) {
    try {
      cached(version, place);
      return true;
    } catch (FetchException e) {
      return false;
    }
  }

  private static String firstFingerprint(Path place) {
    try {
      return Files.readString(place.resolve(MANIFEST)).split("\n", 2)[0];
    } catch (IOException absentOrDamaged) {
      return "";
    }
  }

  private RuntimeDirectory fetch(String version, Path place, String triedCache) {
    StringBuilder tried = new StringBuilder(triedCache);
    for (boolean withNpm : new boolean[] {true, false}) {
      try {
        network.requireOnline();
        try (Cache.Scratch scratch = cache.scratch()) {
          Path directory = Files.createDirectory(scratch.directory().resolve("runtime"));
          if (withNpm) {
            npm.fetch(version, directory);
          } else {
            fromCdn(version, directory);
          }
          keep(directory, version, place);
          return cached(version, place);
        }
      } catch (FetchException e) {
        tried
            .append("\n  ")
            .append(
                withNpm
                    ? "npm pack " + Npm.packageOf(version)
                    : Urls.redact(network.onCdn(version, "")))
            .append(": ")
            .append(e.getMessage());
      } catch (IOException e) {
        throw cache.unwritable(e);
      }
    }
    throw new PyodideSetupException(
        "Pyodide "
            + version
            + " is not available. Tried:"
            + tried
            + "\nRun once with a network to fill the cache, set junit.pyodide.cdn.url to a mirror, or set junit.pyodide.dist to a directory with the runtime.");
  }

  private void keep(Path directory, String version, Path place) throws IOException, FetchException {
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, LONG_AGO);
      }
    }
    RuntimeDirectory runtime = RuntimeDirectory.inspect(directory);
    if (!runtime.version().equals(version)) {
      throw new FetchException("it holds Pyodide " + runtime.version());
    }
    String expected = pinned(version).orElse(runtime.fingerprint());
    if (!runtime.fingerprint().equals(expected)) {
      throw new FetchException(
          "its files are not those that Pyodide published: their hash is %s, and must be %s"
              .formatted(runtime.fingerprint(), expected));
    }
    StringBuilder manifest = new StringBuilder(runtime.fingerprint()).append('\n');
    for (String name : RuntimeDirectory.filesIn(directory)) {
      manifest.append(name).append(' ').append(Files.size(directory.resolve(name))).append('\n');
    }
    Files.writeString(directory.resolve(MANIFEST), manifest);
    if (cache.keepDirectory(directory, place, other -> isSound(version, other))) {
      notes.add(new RuntimeDirectory(place, version, runtime.fingerprint()));
    }
  }

  private void fromCdn(String version, Path directory) throws FetchException {
    for (String name :
        RuntimeDirectory.files(
            version.startsWith("0.") ? RuntimeDirectory.GLUE : RuntimeDirectory.GLUE_MODULE)) {
      Downloader.download(network, network.onCdn(version, name), directory.resolve(name));
    }
  }
}
