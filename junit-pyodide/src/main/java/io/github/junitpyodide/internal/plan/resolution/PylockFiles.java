package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.IndexUrls;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.fetch.WheelDownloads;
import io.github.junitpyodide.internal.formats.lock.PylockWheel;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the files of a {@code pylock.toml}'s wheels, and checks them against its hashes. */
final class PylockFiles {
  private final RunInputs inputs;
  private final Path lockfile;
  private final Target target;
  private final List<IndexOption> indexOptions;
  private final Map<PylockWheel, Path> found = new HashMap<>();

  PylockFiles(RunInputs inputs, Path lockfile, Target target, List<IndexOption> indexOptions) {
    this.inputs = inputs;
    this.lockfile = lockfile;
    this.target = target;
    this.indexOptions = indexOptions;
  }

  /** Returns the wheel's file on disk, and fetches it if necessary. */
  Path get(PylockWheel wheel) {
    findAll(List.of(wheel));
    return requireNonNull(found.get(wheel));
  }

  /** Gets the files of several wheels, with one download for those that are not on disk. */
  void findAll(List<PylockWheel> wheels) {
    for (PylockWheel wheel : missing(wheels)) {
      onDisk(wheel).ifPresent(file -> found.put(wheel, file));
    }
    if (missing(wheels).isEmpty()) {
      return;
    }
    List<String> tried = new ArrayList<>();
    WheelDownloads downloads = new WheelDownloads(inputs.indexes(indexOptions), target);
    fetch(
        missing(wheels).stream().filter(PylockFiles::hasWebAddress).toList(),
        "the URL",
        downloads::fromAddresses,
        tried);
    // The hash guarantees the same bytes, so the index can replace a server that is out of reach.
    fetch(
        missing(wheels).stream().filter(wheel -> !wheel.sha256().isEmpty()).toList(),
        "your package index",
        downloads::fromIndex,
        tried);
    if (!missing(wheels).isEmpty()) {
      throw unavailable(missing(wheels), tried);
    }
  }

  private List<PylockWheel> missing(List<PylockWheel> wheels) {
    return wheels.stream().filter(wheel -> !found.containsKey(wheel)).distinct().toList();
  }

  private static boolean hasWebAddress(PylockWheel wheel) {
    return wheel.url().matches("(?is)https?://.*");
  }

  private Optional<Path> onDisk(PylockWheel wheel) {
    Optional<Path> named = pathOf(wheel).flatMap(this::file);
    if (named.isPresent()) {
      check(wheel, named.get(), named.get().toString());
      return named.map(file -> underItsName(wheel, file));
    }
    if (wheel.hashes().isEmpty()) {
      return Optional.empty();
    }
    return file(sibling(wheel.name().fileName()))
        .filter(file -> difference(wheel, file).isEmpty())
        .or(() -> inputs.cache().find(wheel.sha256(), wheel.name().fileName()));
  }

  private Optional<Path> file(String path) {
    return inputs.locations().find(path).filter(Files::isRegularFile);
  }

  private String sibling(String relative) {
    return Locations.sibling(requireNonNull(inputs.spec().lockfile()), lockfile, relative);
  }

  private Optional<String> pathOf(PylockWheel wheel) {
    if (!wheel.path().isEmpty()) {
      return Optional.of(sibling(wheel.path().replace('\\', '/')));
    }
    try {
      return wheel.url().startsWith("file:")
          ? Optional.of(IndexUrls.pathOf(wheel.url()).toString())
          : Optional.empty();
    } catch (FetchException e) {
      throw new PyodideSetupException(
          "In %s, %s. Correct it, or lock again.".formatted(lockfile, e.getMessage()), e);
    }
  }

  /**
   * Returns the file under the name that the lockfile gives it, since a wheel's tags are read from
   * its name. A file with another name is copied into the cache.
   */
  private Path underItsName(PylockWheel wheel, Path file) {
    if (file.endsWith(wheel.name().fileName())) {
      return file;
    }
    try (Cache.Scratch scratch = inputs.cache().scratch()) {
      return inputs
          .cache()
          .keep(Files.copy(file, scratch.directory().resolve(wheel.name().fileName())));
    } catch (IOException e) {
      throw inputs.cache().unwritable(e);
    }
  }

  private interface BatchDownload {
    void save(List<Uv.Link> links, Path directory) throws FetchException;
  }

  private void fetch(
      List<PylockWheel> wheels, String place, BatchDownload download, List<String> tried) {
    if (wheels.isEmpty()) {
      return;
    }
    try (Cache.Scratch scratch = inputs.cache().scratch()) {
      download.save(
          wheels.stream().map(each -> new Uv.Link(each.name(), each.url(), each.sha256())).toList(),
          scratch.directory());
      for (PylockWheel wheel : wheels) {
        Path file = scratch.directory().resolve(wheel.name().fileName());
        check(wheel, file, Urls.redact(wheel.url()));
        found.put(wheel, inputs.cache().keep(file));
      }
    } catch (FetchException e) {
      tried.add(place + ": " + e.getMessage());
    }
  }

  private void check(PylockWheel wheel, Path file, String place) {
    Optional<String> difference = difference(wheel, file);
    if (difference.isPresent()) {
      throw new PyodideSetupException(
          "The file %s is not the one that the lockfile %s pins.%s\n  from: %s\nIf the wheel was rebuilt, lock again. Otherwise, restore the right file."
              .formatted(wheel, lockfile, difference.get(), place));
    }
  }

  private Optional<String> difference(PylockWheel wheel, Path file) {
    try {
      return wheel.difference(file, inputs.memos().sha256(file));
    } catch (IOException e) {
      throw new PyodideSetupException(file + " cannot be hashed (" + e + ").", e);
    }
  }

  private PyodideSetupException unavailable(List<PylockWheel> wheels, List<String> tried) {
    List<String> places = new ArrayList<>();
    wheels.forEach(wheel -> pathOf(wheel).ifPresent(path -> places.add(path + ": not there")));
    places.add("beside the lockfile, and the cache: no file with the entry's hash");
    places.addAll(tried);
    return new PyodideSetupException(
        "Cannot get %s of the lockfile %s. Tried:\n  %s\nPut the files beside the lockfile, or run once with a network to fill the cache."
            .formatted(
                wheels.stream().map(PylockWheel::toString).collect(joining(", ")),
                lockfile,
                String.join("\n  ", places)));
  }
}
