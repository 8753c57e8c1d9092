package io.github.junitpyodide.internal.fetch;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Downloads;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Fetches wheels with the user's index settings. Starting pip takes longer than most downloads, so
 * one process fetches all the wheels of a call.
 */
public final class WheelDownloads {
  private final Indexes indexes;
  private final Cache cache;
  private final Target target;

  /** Creates a downloader for wheels that fit the target. */
  public WheelDownloads(Indexes indexes, Target target) {
    this.indexes = indexes;
    this.cache = indexes.cache();
    this.target = target;
  }

  /**
   * Fetches the linked wheels into the cache, checks them against the links' hashes, and returns
   * their paths.
   */
  public List<Path> fetch(List<Uv.Link> links) throws FetchException {
    List<Uv.Link> missing = links.stream().filter(link -> cached(link).isEmpty()).toList();
    List<Path> files = new ArrayList<>();
    try (Cache.Scratch scratch = cache.scratch()) {
      fromAddresses(missing, scratch.directory());
      for (Uv.Link link : links) {
        files.add(
            missing.contains(link)
                ? keep(link, scratch.directory().resolve(link.name().fileName()))
                : cached(link).orElseThrow());
      }
    }
    return files;
  }

  private Optional<Path> cached(Uv.Link link) {
    return link.sha256().isEmpty() || link.address().startsWith("file:")
        ? Optional.empty()
        : cache.find(link.sha256(), link.name().fileName());
  }

  private Path keep(Uv.Link link, Path file) throws FetchException {
    if (!link.sha256().isEmpty() && !cache.memos().sha256(file).equals(link.sha256())) {
      throw new FetchException(
          "%s has the sha256 %s, and the index says %s"
              .formatted(link.address(), cache.memos().sha256(file), link.sha256()));
    }
    return cache.keep(file);
  }

  /**
   * Downloads each link from its address into a directory, under the wheel's file name. No hash is
   * checked.
   */
  public void fromAddresses(List<Uv.Link> links, Path directory) throws FetchException {
    List<Uv.Link> byPip = new ArrayList<>();
    for (Uv.Link link : links) {
      Path file = directory.resolve(link.name().fileName());
      if (link.address().startsWith("file:")) {
        copy(IndexUrls.pathOf(link.address()), file);
      } else if (Urls.fileName(link.address()).equals(link.name().fileName())
          && indexes.pip().isAvailable()) {
        byPip.add(link);
      } else {
        // Either pip is missing, or the URL does not end with the file name, which pip needs.
        Downloader.download(indexes.network(), withLogin(link), file);
      }
    }
    if (!byPip.isEmpty()) {
      indexes.network().requireOnline();
      try (Downloads.Transfer progress = announce(byPip)) {
        indexes.pip().downloadUrls(byPip.stream().map(this::withLogin).toList(), target, directory);
      }
      requireSaved(byPip, directory);
    }
  }

  /**
   * Downloads each wheel from the user's indexes by name, version and hash. The links' addresses
   * are ignored.
   */
  public void fromIndex(List<Uv.Link> links, Path directory) throws FetchException {
    indexes.network().requireOnline();
    List<String> pins =
        links.stream()
            .map(
                link ->
                    "%s==%s --hash=sha256:%s"
                        .formatted(link.name().project(), link.name().version(), link.sha256()))
            .toList();
    try (Downloads.Transfer progress = announce(links)) {
      indexes.pip().download(pins, Map.of(), target, directory);
    }
    // A lockfile may spell a file's name in another way than the index.
    try (Stream<Path> saved = Files.list(directory)) {
      for (Path file : saved.toList()) {
        String sha256 = cache.memos().sha256(file);
        for (Uv.Link link : links) {
          if (link.sha256().equals(sha256)) {
            Files.move(file, directory.resolve(link.name().fileName()));
          }
        }
      }
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
    requireSaved(links, directory);
  }

  private String withLogin(Uv.Link link) {
    return IndexUrls.withLoginOf(indexes.places(), link.address());
  }

  private Downloads.Transfer announce(List<Uv.Link> links) {
    return indexes
        .network()
        .progress()
        .downloads()
        .start(
            links.size() > 2
                ? links.size() + " wheels with pip"
                : links.stream()
                    .map(link -> link.name().fileName())
                    .collect(joining(", ", "", " with pip")));
  }

  private static void copy(Path from, Path to) throws FetchException {
    try {
      Files.copy(from, to);
    } catch (IOException e) {
      throw new FetchException("a wheel cannot be copied: " + e, e);
    }
  }

  private static void requireSaved(List<Uv.Link> links, Path directory) throws FetchException {
    for (Uv.Link link : links) {
      if (!Files.isRegularFile(directory.resolve(link.name().fileName()))) {
        throw new FetchException("pip did not save " + link.name().fileName());
      }
    }
  }
}
