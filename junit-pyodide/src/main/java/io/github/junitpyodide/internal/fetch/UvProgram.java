package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.support.Downloads;
import io.github.junitpyodide.internal.support.Executables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A uv executable: the one on the {@code PATH} if it is new enough, or else one in the cache. */
record UvProgram(Path executable, Version version) {
  /**
   * The version that this library installs. Older versions may lack Pyodide's platforms and wheel
   * tags.
   */
  private static final Version WANTED = Version.parse("0.13.15");

  private static final Pattern VERSION_LINE =
      Pattern.compile("uv ([0-9]{1,9}(?:\\.[0-9]{1,9}){2})");

  /** Finds uv, and installs it if need be. */
  static UvProgram find(Indexes indexes) throws FetchException {
    return find(indexes, false);
  }

  /** Finds or installs exactly the version {@link #WANTED}. A newer uv is not accepted. */
  static UvProgram findPinned(Indexes indexes) throws FetchException {
    return find(indexes, true);
  }

  private static UvProgram find(Indexes indexes, boolean pinned) throws FetchException {
    Optional<UvProgram> own =
        Executables.find("uv", indexes.network().env()).flatMap(file -> probe(file, indexes));
    if (own.isPresent()
        && (pinned ? own.get().version.equals(WANTED) : own.get().version.compareTo(WANTED) >= 0)) {
      return own.get();
    }
    try {
      return new UvProgram(install(indexes), WANTED);
    } catch (FetchException e) {
      throw new FetchException(
          "%s, and pip could not install it: %s\nPut uv %s%s on the PATH."
              .formatted(
                  own.map(
                          old ->
                              "%s is %s, but uv %s is needed"
                                  .formatted(old.executable, old.version, WANTED))
                      .orElse("no working uv is on the PATH"),
                  e.getMessage(),
                  WANTED,
                  pinned ? "" : " or newer"),
          e);
    }
  }

  /**
   * Asks a uv executable for its version. Returns nothing if it does not run, like a version
   * manager's shim with no version selected.
   */
  private static Optional<UvProgram> probe(Path file, Indexes indexes) {
    try {
      Matcher line =
          VERSION_LINE.matcher(
              Programs.run(
                  List.of(file.toString(), "--version"),
                  indexes.network().env(),
                  indexes.workingDirectory(),
                  indexes.cache()));
      return line.find()
          ? Optional.of(new UvProgram(file, Version.parse(line.group(1))))
          : Optional.empty();
    } catch (FetchException doesNotRun) {
      return Optional.empty();
    }
  }

  /**
   * Returns the path of any Python on the host. uv needs an interpreter although nothing is built.
   * If given none, uv searches for the guest's Python version in each run, which takes seconds
   * where the {@code PATH} has pyenv's shims.
   */
  Optional<String> findPython(Indexes indexes) {
    try {
      return Programs.run(
              List.of(
                  executable.toString(),
                  "python",
                  "find",
                  "--no-config",
                  "--no-project",
                  "--no-python-downloads"),
              indexes.network().env(),
              indexes.workingDirectory(),
              indexes.cache())
          .lines()
          .findFirst();
    } catch (FetchException leftForResolvingToReport) {
      return Optional.empty();
    }
  }

  static Path install(Indexes indexes) throws FetchException {
    Cache cache = indexes.cache();
    Path place = cache.directory().resolve("tools").resolve("uv-" + WANTED);
    if (findIn(place).isEmpty()) {
      try (Downloads.Transfer progress =
              indexes.network().progress().downloads().start("uv " + WANTED + " with pip");
          Cache.Scratch scratch = cache.scratch()) {
        Path directory = scratch.directory().resolve("uv");
        indexes.pipForTools().install("uv==" + WANTED, directory);
        cache.keepDirectory(directory, place, candidate -> findIn(candidate).isPresent());
      }
    }
    return findIn(place).orElseThrow(() -> new FetchException("pip put no uv into " + place));
  }

  private static Optional<Path> findIn(Path directory) {
    return Stream.of("bin/uv", "bin/uv.exe", "Scripts/uv.exe")
        .map(directory::resolve)
        .filter(Files::isExecutable)
        .findFirst();
  }
}
