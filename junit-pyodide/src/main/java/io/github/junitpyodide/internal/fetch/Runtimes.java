package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.FileMemo;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Supplies Pyodide runtimes: a user's own directory, or a release from the cache, npm or the CDN.
 */
public final class Runtimes {
  /** Holds the fingerprint and the sizes of the files, so that a warm run need not hash them. */
  private static final String MANIFEST = "manifest.txt";

  private static final Map<Path, Object> LOCKS = new ConcurrentHashMap<>();

  private final Cache cache;
  private final Network network;

  /** Creates the supplier. */
  public Runtimes(Cache cache, Network network) {
    this.cache = cache;
    this.network = network;
  }

  /** A release, which is fetched if the cache does not have it. */
  public RuntimeDirectory release(String version) {
    Path place = cache.directory().resolve("runtimes").resolve(version);
    synchronized (LOCKS.computeIfAbsent(place, unused -> new Object())) {
      String fingerprint = storedFingerprint(place);
      return new RuntimeDirectory(
          place, version, fingerprint != null ? fingerprint : fetch(version, place));
    }
  }

  /** A user's own build. It is hashed again only when a file's size or time changes. */
  public RuntimeDirectory own(Path directory) {
    try {
      Path note = noteOn(directory);
      String[] known =
          note != null && Files.isRegularFile(note)
              ? Files.readString(note, StandardCharsets.ISO_8859_1).split(" ", -1)
              : new String[0];
      if (known.length == 2 && known[1].length() == 64) {
        return new RuntimeDirectory(directory, known[0], known[1]);
      }
      RuntimeDirectory runtime = RuntimeDirectory.inspect(directory);
      if (note != null) {
        remember(note, runtime);
      }
      return runtime;
    } catch (FetchException | IOException e) {
      throw new PyodideSetupException(
          "dist is "
              + directory
              + ", which is not a Pyodide runtime: "
              + e.getMessage()
              + ". Name the dist directory of a Pyodide build, or the directory of the npm package.",
          e);
    }
  }

  private @Nullable Path noteOn(Path directory) throws IOException {
    StringBuilder state = new StringBuilder(directory.toString());
    for (String name : RuntimeDirectory.filesIn(directory)) {
      if (!Files.isRegularFile(directory.resolve(name))) {
        return null;
      }
      BasicFileAttributes file =
          Files.readAttributes(directory.resolve(name), BasicFileAttributes.class);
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
    }
    return cache.directory().resolve("dists").resolve(Hashes.sha256(state.toString()));
  }

  private static void remember(Path note, RuntimeDirectory runtime) {
    try {
      AtomicFiles.write(note, (runtime.version() + " " + runtime.fingerprint()).getBytes(UTF_8));
    } catch (IOException e) {
      // Without the note, the next run hashes the runtime again.
    }
  }

  private static @Nullable String storedFingerprint(Path place) {
    try {
      String[] manifest = Files.readString(place.resolve(MANIFEST)).split("\n", 2);
      return manifest.length == 2 && manifest[1].equals(sizes(place)) ? manifest[0] : null;
    } catch (IOException absentOrDamaged) {
      return null;
    }
  }

  private static String sizes(Path directory) throws IOException {
    StringBuilder sizes = new StringBuilder();
    for (String name : RuntimeDirectory.filesIn(directory)) {
      sizes.append(name).append(' ').append(Files.size(directory.resolve(name))).append('\n');
    }
    return sizes.toString();
  }

  private String fetch(String version, Path place) {
    StringBuilder tried =
        new StringBuilder(
            "\n  the cache, " + place + ": " + (Files.exists(place) ? "damaged" : "not there"));
    for (boolean npm : new boolean[] {true, false}) {
      try {
        network.requireOnline();
        try (Cache.Scratch scratch = cache.scratch()) {
          Path directory = Files.createDirectory(scratch.directory().resolve("runtime"));
          if (npm) {
            fromNpm(version, scratch.directory(), directory);
          } else {
            fromCdn(version, directory);
          }
          return keep(RuntimeDirectory.inspect(directory), version, place);
        }
      } catch (FetchException e) {
        tried
            .append("\n  ")
            .append(npm ? "npm pack pyodide@" + version : Urls.redact(network.onCdn(version, "")))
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

  private String keep(RuntimeDirectory runtime, String version, Path place)
      throws IOException, FetchException {
    if (!runtime.version().equals(version)) {
      throw new FetchException("it holds Pyodide " + runtime.version());
    }
    Files.writeString(
        runtime.directory().resolve(MANIFEST),
        runtime.fingerprint() + "\n" + sizes(runtime.directory()));
    cache.keepDirectory(
        runtime.directory(), place, directory -> storedFingerprint(directory) != null);
    return Objects.requireNonNullElse(storedFingerprint(place), runtime.fingerprint());
  }

  private void fromNpm(String version, Path scratch, Path directory) throws FetchException {
    Path npm =
        Executables.find("npm", network.env())
            .orElseThrow(() -> new FetchException("npm is not on the PATH"));
    try (Progress progress = Progress.start("Fetching Pyodide " + version + " with npm")) {
      Programs.run(
          List.of(
              npm.toString(), "pack", "pyodide@" + version, "--ignore-scripts", "--loglevel=error"),
          network.env(),
          scratch,
          cache);
      Set<String> wanted = new HashSet<>(RuntimeDirectory.files(RuntimeDirectory.GLUE));
      wanted.addAll(List.of(RuntimeDirectory.GLUE_MODULE, "package.json"));
      Archive.open(scratch.resolve("pyodide-" + version + ".tgz"))
          .read(
              name -> wanted.contains(name.replaceFirst("^package/", "")),
              (name, content) ->
                  Files.copy(content, directory.resolve(name.replaceFirst("^package/", ""))));
    } catch (PyodideSetupException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      throw new FetchException(String.valueOf(e.getMessage()), e);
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
