package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the release that fits the version, the lockfile and the wheels: the one that the lockfile
 * comes from, or else the newest.
 */
public final class ReleaseChooser {
  private ReleaseChooser() {}

  /** The release to use. One that the library does not list is fetched, for its facts. */
  public static Release choose(RunSpec spec, @Nullable RuntimeDirectory own, LocalWheels wheels) {
    List<Release> candidates = candidates(spec, own);
    Optional<Lockfile> lockfile = spec.ownLockfile();
    if (lockfile.isPresent()) {
      candidates = narrow(candidates, lockfile.get());
    }
    return wheels.narrow(candidates).get(0);
  }

  /** The runtime of a release, from the cache or else fetched. */
  public static RuntimeDirectory runtimeOf(RunSpec spec, Release release) {
    return runtimes(spec).release(release.version());
  }

  /** The releases that the spec's version or dist allow, the newest first. */
  public static List<Release> named(RunSpec spec) {
    return named(spec, spec.ownRuntime().orElse(null));
  }

  /** The releases that the spec allows, the preferred one first. Nothing is downloaded. */
  static List<Release> candidates(RunSpec spec, @Nullable RuntimeDirectory own) {
    List<Release> named = named(spec, own);
    Optional<Pylock> pylock = spec.pylock();
    if (pylock.isPresent()) {
      return PylockReleases.narrow(named, pylock.get(), spec);
    }
    spec.ownLockfile().ifPresent(Lockfile::requireSupportedRelease);
    Optional<String> origin =
        named.size() == 1
            ? Optional.empty()
            : spec.ownLockfile().flatMap(file -> LockfileOrigin.versionOf(file, runtimes(spec)));
    if (origin.isEmpty()) {
      return named;
    }
    if (spec.version() == null && Releases.find(origin.get()).isEmpty()) {
      return List.of(unlisted(spec, origin.get(), "which the lockfile comes from"));
    }
    return named.stream()
        .sorted(Comparator.comparing(release -> !release.version().equals(origin.get())))
        .toList();
  }

  private static List<Release> named(RunSpec spec, @Nullable RuntimeDirectory own) {
    String version = spec.version();
    if (own == null) {
      if (version == null) {
        return Releases.all();
      }
      return Selectors.exactVersion(version)
          .filter(exact -> Releases.find(exact).isEmpty() && !Releases.isTooOld(exact))
          .map(exact -> List.of(unlisted(spec, exact, "which was asked for")))
          .orElseGet(() -> Releases.select(version));
    }
    Release build = of(own);
    if (version != null && !build.matches(version)) {
      throw new PyodideSetupException(
          "version is \""
              + version
              + "\", but dist, "
              + own.directory()
              + ", holds "
              + build
              + ". Remove one of the two settings.");
    }
    return List.of(build);
  }

  private static Release unlisted(RunSpec spec, String version, String reason) {
    return new Release(
        version,
        () -> {
          RuntimeDirectory runtime;
          try {
            runtime = runtimes(spec).release(version);
          } catch (PyodideSetupException e) {
            throw new PyodideSetupException(
                "%s\nThis library does not list %s, %s. If there is no such release, name one of %s."
                    .formatted(e.getMessage(), version, reason, Releases.describe(Releases.all())),
                e);
          }
          return targetOf(runtime);
        });
  }

  private static Runtimes runtimes(RunSpec spec) {
    return new Runtimes(
        spec.cache(),
        spec.network(),
        spec.projectDirectory().orElse(spec.workingDirectory()),
        spec.configuration().text("node").orElse("node"));
  }

  /** The release of a runtime, which may be a user's own build. */
  public static Release of(RuntimeDirectory runtime) {
    if (Releases.isTooOld(runtime.version())) {
      throw new PyodideSetupException(
          "dist holds Pyodide %s, which is too old. Use %s or newer."
              .formatted(runtime.version(), Releases.oldest().version()));
    }
    return new Release(runtime.version(), targetOf(runtime));
  }

  /** The same for a spec's runtime, which need not be read if it is a listed release. */
  public static Release of(RunSpec spec, RuntimeDirectory runtime) {
    return Releases.find(runtime.version())
        .filter(listed -> spec.ownRuntime().isEmpty())
        .orElseGet(() -> of(runtime));
  }

  private static Target targetOf(RuntimeDirectory runtime) {
    return Lockfile.read(runtime.directory().resolve(RuntimeDirectory.LOCKFILE)).target();
  }

  /**
   * The release that a lockfile was most likely made for, with the lockfile's own target. Nothing
   * is downloaded, and the release need not be known.
   */
  public static Release ofLockfile(RunSpec spec, Lockfile lockfile) {
    Target target = lockfile.target();
    List<Release> fitting = Releases.where(known -> known.target().sharesAbiWith(target));
    String version =
        LockfileOrigin.versionOf(lockfile, runtimes(spec))
            .or(
                () ->
                    Stream.concat(
                            fitting.stream().filter(known -> known.target().equals(target)),
                            fitting.stream())
                        .findFirst()
                        .map(Release::version))
            .orElse("of " + lockfile.file().getFileName());
    return new Release(version, target);
  }

  /** Those of the candidates that a lockfile fits. It is an error if there are none. */
  public static List<Release> narrow(List<Release> candidates, Lockfile lockfile) {
    List<Release> left = new ArrayList<>(candidates);
    left.removeIf(release -> !release.target().sharesAbiWith(lockfile.target()));
    if (left.isEmpty()) {
      Release first = candidates.get(0);
      throw new PyodideSetupException(
          "The lockfile "
              + lockfile.file()
              + " does not fit "
              + first
              + ". It is for "
              + lockfile.target()
              + ", and "
              + Releases.fitting(lockfile.target()::sharesAbiWith)
              + ". Choose a release that it fits, set dist to a build that does, or make a new lockfile with \"lock add --pyodide "
              + (Releases.find(first.version()).isPresent() ? first.series() : first.version())
              + "\"."
              + Releases.hintIfNewer(lockfile.target().platforms()));
    }
    return left;
  }
}
