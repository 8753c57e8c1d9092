package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.Downloader;
import io.github.junitpyodide.internal.fetch.FetchException;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Uv;
import io.github.junitpyodide.internal.fetch.WheelDownloads;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.plan.release.Distributions;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the file of a lockfile's entry, and checks it against the entry's hash. */
final class LockedFiles {
  private final RunInputs inputs;
  private final Lockfile lockfile;
  private final String lockfileName;
  private final @Nullable RuntimeDirectory runtime;
  private final List<IndexOption> indexOptions;
  private @Nullable WheelDownloads downloads;

  /** The runtime, if there is one, tells which entries are those of Pyodide's own distribution. */
  LockedFiles(
      RunInputs inputs,
      Lockfile lockfile,
      @Nullable RuntimeDirectory runtime,
      List<IndexOption> indexOptions) {
    this.inputs = inputs;
    this.lockfile = lockfile;
    this.lockfileName = Objects.requireNonNullElse(inputs.spec().lockfile(), "");
    this.runtime = runtime;
    this.indexOptions = indexOptions;
  }

  private interface Download {
    Path fetchInto(Path directory) throws FetchException;
  }

  /** Fetches together the files that only the index has. {@link #get} reports any failure. */
  void prefetch(List<LockEntry> entries) {
    if (inputs.network().offline()) {
      return;
    }
    List<Uv.Link> links =
        entries.stream()
            .filter(this::needsIndex)
            .map(LockedFiles::linkOf)
            .filter(link -> link.name().fits(lockfile.target()))
            .distinct()
            .toList();
    if (links.size() < 2) {
      return;
    }
    try (Cache.Scratch scratch = inputs.cache().scratch()) {
      downloads().fromIndex(links, scratch.directory());
      links.forEach(
          link -> inputs.cache().keep(scratch.directory().resolve(link.name().fileName())));
    } catch (FetchException reportedForItsEntry) {
      // Each file is tried again alone, so that the error names its entry and who needs it.
    }
  }

  private boolean needsIndex(LockEntry entry) {
    return entry.isWheel()
        && !entry.isUrl()
        && !entry.sha256().isEmpty()
        && inputs.locations().find(requireNonNull(localPath(entry))).isEmpty()
        && inputs.cache().find(entry.sha256(), entry.fileName()).isEmpty()
        && besideLockfile(entry).isEmpty()
        && (runtime == null || !isOfRuntime(entry, runtime))
        && Distributions.releasesWith(entry.sha256()).isEmpty();
  }

  private static Uv.Link linkOf(LockEntry entry) {
    return new Uv.Link(WheelName.parse(entry.fileName()), "", entry.sha256());
  }

  private WheelDownloads downloads() {
    if (downloads == null) {
      downloads = new WheelDownloads(inputs.indexes(indexOptions), lockfile.target());
    }
    return downloads;
  }

  /**
   * Returns the file of the entry's name beside the lockfile, whatever location the entry gives.
   * Without a hash the file cannot be verified, so it replaces a web address only offline.
   */
  private Optional<Path> besideLockfile(LockEntry entry) {
    return inputs
        .locations()
        .find(Locations.sibling(lockfileName, lockfile.file(), entry.fileName()))
        .filter(Files::isRegularFile)
        .filter(
            file ->
                entry.sha256().isEmpty()
                    ? inputs.network().offline() || !entry.location().matches("(?is)https?:.*")
                    : inputs.memos().sha256(file).equals(entry.sha256()));
  }

  /** Returns the entry's file on disk, from the first place that has it. */
  Path get(LockEntry entry, Need need) {
    List<String> tried = new ArrayList<>();
    String local = localPath(entry);
    if (local != null) {
      Optional<Path> file = inputs.locations().find(local).filter(Files::isRegularFile);
      if (file.isPresent()) {
        return verified(entry, file.get(), file.get().toString());
      }
      tried.add(local + ": not there");
    }
    Optional<Path> beside = besideLockfile(entry);
    if (beside.isPresent()) {
      return beside.get();
    }
    String sibling = Locations.sibling(lockfileName, lockfile.file(), entry.fileName());
    if (!sibling.equals(local)) {
      tried.add(sibling + ": " + whyNotUsed(sibling, entry));
    }
    if (!entry.sha256().isEmpty()) {
      Optional<Path> cached = inputs.cache().find(entry.sha256(), entry.fileName());
      if (cached.isPresent()) {
        return cached.get();
      }
      tried.add(
          "the cache, " + inputs.cache().placeOf(entry.sha256(), entry.fileName()) + ": not there");
    }
    Optional<Path> fetched = fetch(entry, local == null, tried);
    if (fetched.isEmpty()) {
      String places = String.join("\n  ", tried);
      String remedy = remedy(entry, need) + releaseHint();
      throw new PyodideSetupException(
          "The file %s of %s in the lockfile %s is not available. Tried:\n  %s\n%s. %s"
              .formatted(entry.fileName(), entry, lockfile.file(), places, need, remedy));
    }
    return fetched.get();
  }

  private String whyNotUsed(String file, LockEntry entry) {
    if (inputs.locations().find(file).isEmpty()) {
      return "not there";
    }
    return entry.sha256().isEmpty()
        ? "not used, since the entry has no sha256 to tell the right file by"
        : "it has another sha256 than the entry";
  }

  private String remedy(LockEntry entry, Need need) {
    if (inputs.ownLockfile().isPresent()) {
      return "Put the file beside the lockfile, give its URL as file_name, or run once with a network to fill the cache.";
    }
    String mirror =
        "Run once with access to Pyodide's CDN to fill the cache, or name a mirror of it in junit.pyodide.cdn.url.";
    if (!entry.isPackage()) {
      return mirror;
    }
    return need.reason() == Need.Reason.LOCKED
        ? "%s To take it from your package index, name it in %s instead, and for dependencies set %s."
            .formatted(
                mirror,
                Setting.REQUIREMENTS.nameIn(inputs.spec()),
                Setting.DEPENDENCIES_FROM_INDEX.nameIn(inputs.spec()))
        : "%s To take dependencies from your package index instead, set %s."
            .formatted(mirror, Setting.DEPENDENCIES_FROM_INDEX.nameIn(inputs.spec()));
  }

  private @Nullable String localPath(LockEntry entry) {
    if (!entry.isUrl()) {
      return Locations.sibling(lockfileName, lockfile.file(), entry.path());
    }
    if (!entry.location().startsWith("file:")) {
      return null;
    }
    try {
      return Path.of(Urls.parse(entry.path())).toString();
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new PyodideSetupException(
          "The file_name of %s in %s is not a valid file: URL (%s). Write a path instead."
              .formatted(entry, lockfile.file(), e.getMessage()),
          e);
    }
  }

  private Optional<Path> fetch(LockEntry entry, boolean remote, List<String> tried) {
    if (!remote) {
      return fetchByName(entry, tried);
    }
    // micropip.freeze() writes the CDN's address for the distribution's files, but a mirror wins.
    if (runtime != null && isOfRuntime(entry, runtime)) {
      return fetchByName(entry, tried).or(() -> downloadUnlessTried(entry, tried));
    }
    return download(entry, entry.location(), tried).or(() -> fetchByName(entry, tried));
  }

  private Optional<Path> downloadUnlessTried(LockEntry entry, List<String> tried) {
    String onCdn = inputs.network().onCdn(requireNonNull(runtime).version(), entry.fileName());
    return onCdn.equals(entry.location())
        ? Optional.empty()
        : download(entry, entry.location(), tried);
  }

  private Optional<Path> fetchByName(LockEntry entry, List<String> tried) {
    if (runtime != null && isOfRuntime(entry, runtime)) {
      Path shipped = runtime.directory().resolve(entry.fileName());
      return Files.isRegularFile(shipped)
          ? Optional.of(verified(entry, shipped, shipped.toString()))
          : download(entry, inputs.network().onCdn(runtime.version(), entry.fileName()), tried);
    }
    List<String> releases = Distributions.releasesWith(entry.sha256());
    if (!releases.isEmpty()) {
      // A mirror may have only one of the releases that share the file.
      return releases.stream()
          .flatMap(
              version ->
                  download(entry, inputs.network().onCdn(version, entry.fileName()), tried)
                      .stream())
          .findFirst();
    }
    if (entry.isWheel() && !entry.sha256().isEmpty()) {
      WheelName name = WheelName.parse(entry.fileName());
      return attempt(
          entry,
          "the package index, as " + name.project() + "==" + name.version(),
          directory -> {
            downloads().fromIndex(List.of(linkOf(entry)), directory);
            return directory.resolve(entry.fileName());
          },
          tried);
    }
    if (entry.isWheel()) {
      tried.add(
          "the package index: not tried, since the entry has no sha256 to tell the right file by");
    }
    return Optional.empty();
  }

  /**
   * Returns whether the runtime's lockfile has the same file, as when a user has copied its entry.
   */
  private boolean isOfRuntime(LockEntry entry, RuntimeDirectory runtime) {
    return inputs
        .memos()
        .lockfile(runtime.directory().resolve(RuntimeDirectory.LOCKFILE))
        .find(entry.name())
        .filter(
            own -> own.sha256().equals(entry.sha256()) && own.fileName().equals(entry.fileName()))
        .isPresent();
  }

  private Optional<Path> download(LockEntry entry, String url, List<String> tried) {
    return attempt(
        entry,
        Urls.redact(url),
        directory -> {
          Path file = directory.resolve(entry.fileName());
          Downloader.download(inputs.network(), url, file);
          return file;
        },
        tried);
  }

  private Optional<Path> attempt(
      LockEntry entry, String place, Download download, List<String> tried) {
    try {
      inputs.network().requireOnline();
      try (Cache.Scratch scratch = inputs.cache().scratch()) {
        Path file = verified(entry, download.fetchInto(scratch.directory()), place);
        return Optional.of(
            inputs.cache().keep(Files.move(file, file.resolveSibling(entry.fileName()))));
      }
    } catch (FetchException e) {
      tried.add(place + ": " + e.getMessage());
      return Optional.empty();
    } catch (IOException e) {
      throw inputs.cache().unwritable(e);
    }
  }

  private Path verified(LockEntry entry, Path file, String place) {
    if (!entry.sha256().isEmpty() && !inputs.memos().sha256(file).equals(entry.sha256())) {
      throw new PyodideSetupException(
          "The file %s is not the one that the lockfile %s pins.\n  sha256 in the lockfile: %s\n  sha256 of the file:     %s\n  from: %s\nIf the wheel was rebuilt, update the entry with \"lock add-wheels\". Otherwise, put the right file beside the lockfile."
                  .formatted(
                      entry.fileName(),
                      lockfile.file(),
                      entry.sha256(),
                      inputs.memos().sha256(file),
                      place)
              + releaseHint());
    }
    return file;
  }

  /**
   * Returns a hint if the lockfile seems to be of an unlisted release. Every distribution has
   * micropip, so an unknown build of micropip shows that.
   */
  private String releaseHint() {
    boolean ofUnknownRelease =
        runtime != null
            && lockfile
                .find("micropip")
                .filter(entry -> !isOfRuntime(entry, runtime))
                .filter(entry -> Distributions.releasesWith(entry.sha256()).isEmpty())
                .isPresent();
    return ofUnknownRelease
        ? " If the lockfile comes from a release that this library does not list, set version to exactly that release."
        : "";
  }
}
