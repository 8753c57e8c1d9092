package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.FileMemos;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.lock.Pylock;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Picks the release that fits the version, the lockfile and the wheels: the one that the lockfile
 * comes from, or else the newest.
 */
public final class ReleaseChooser {
  private ReleaseChooser() {}

  /**
   * Chooses the release of a spec. Nothing is downloaded, except the runtime of an unlisted release
   * whose target is needed for a placeholder or a {@code pylock.toml}.
   *
   * <p>A spec that names a version or a {@code dist} gets a release even if its lockfile or wheels
   * do not fit, since its cell may be skipped for that very reason. {@link #requireFit} and {@link
   * LocalWheels#choose} report such a mismatch later.
   */
  public static ReleaseChoice choose(RunInputs written) {
    RunSpec spec = written.spec();
    boolean isNamed = spec.version() != null || spec.dist() != null;
    if (!Placeholders.areIn(spec)) {
      return new ReleaseChoice(
          isNamed ? bestOr(written, named(written).get(0)) : best(written), written);
    }
    Release forPaths = forPlaceholders(written, isNamed);
    RunInputs filled = written.with(Placeholders.fill(written, forPaths));
    return new ReleaseChoice(bestOr(filled, forPaths), filled);
  }

  /** Throws if the lockfile of the inputs is not for this release. */
  public static void requireFit(Release release, RunInputs inputs) {
    List<Release> only = List.of(release);
    inputs.pylock().ifPresent(file -> PylockReleases.narrow(only, file, inputs.spec()));
    Optional<Lockfile> lockfile = inputs.ownLockfile();
    lockfile.ifPresent(Lockfile::requireSupportedRelease);
    lockfile.ifPresent(file -> narrow(only, file));
  }

  /** Returns the preferred release of those that the version, the lockfile and the wheels allow. */
  private static Release best(RunInputs inputs) {
    List<Release> candidates = candidates(inputs);
    if (candidates.size() == 1) {
      // Narrowing would read the release's facts, and so fetch a release that is not listed.
      return candidates.get(0);
    }
    Optional<Lockfile> lockfile = inputs.ownLockfile();
    List<Release> fitting = lockfile.isPresent() ? narrow(candidates, lockfile.get()) : candidates;
    try {
      return LocalWheels.of(inputs).narrow(fitting).get(0);
    } catch (PyodideSetupException e) {
      if (inputs.spec().version() == null) {
        throw e;
      }
      return fitting.get(0);
    }
  }

  private static Release bestOr(RunInputs inputs, Release otherwise) {
    try {
      return best(inputs);
    } catch (PyodideSetupException reportedByALaterStage) {
      return otherwise;
    }
  }

  /**
   * Returns the release to fill the placeholders with. Paths that contain a placeholder cannot be
   * read yet, so the release is chosen without them.
   */
  private static Release forPlaceholders(RunInputs written, boolean isNamed) {
    RunSpec spec = written.spec();
    RunSpec known =
        Placeholders.withoutTheirPaths(spec).toBuilder()
            .project(spec.wheels().isEmpty() ? spec.project() : null)
            .build();
    List<Release> candidates = isNamed ? named(written) : List.of(best(written.with(known)));
    boolean hasUnreadLockfile =
        spec.lockfile() != null && (isNamed ? candidates.size() > 1 : known.lockfile() == null);
    return hasUnreadLockfile ? originOfLockfile(written, candidates.get(0)) : candidates.get(0);
  }

  /**
   * Returns the release that the lockfile comes from, if it has the ABI of {@code first} and its
   * placeholders give the same lockfile path. Otherwise returns {@code first}.
   */
  private static Release originOfLockfile(RunInputs written, Release first) {
    String lockfile = Objects.requireNonNull(written.spec().lockfile());
    try {
      String path = Placeholders.fill(lockfile, first, written);
      Release origin =
          candidates(written.with(written.spec().toBuilder().lockfile(path).build())).get(0);
      return origin.target().sharesAbiWith(first.target())
              && Placeholders.fill(lockfile, origin, written).equals(path)
          ? origin
          : first;
    } catch (PyodideSetupException reportedByALaterStage) {
      return first;
    }
  }

  /** Returns the releases that the version and the lockfile allow, the preferred one first. */
  static List<Release> candidates(RunInputs inputs) {
    List<Release> named = named(inputs);
    Optional<Pylock> pylock = inputs.pylock();
    if (pylock.isPresent()) {
      return PylockReleases.narrow(named, pylock.get(), inputs.spec());
    }
    inputs.ownLockfile().ifPresent(Lockfile::requireSupportedRelease);
    Optional<String> origin =
        named.size() == 1
            ? Optional.empty()
            : inputs
                .ownLockfile()
                .flatMap(file -> LockfileOrigin.versionOf(file, inputs.runtimes()));
    if (origin.isEmpty()) {
      return named;
    }
    if (inputs.spec().version() == null && Releases.find(origin.get()).isEmpty()) {
      return List.of(unlisted(inputs, origin.get(), "which the lockfile comes from"));
    }
    return named.stream()
        .sorted(Comparator.comparing(release -> !release.version().equals(origin.get())))
        .toList();
  }

  /** Returns the releases that the spec's version or dist allow, the newest first. */
  public static List<Release> named(RunInputs inputs) {
    RuntimeDirectory own = inputs.ownRuntime().orElse(null);
    String version = inputs.spec().version();
    if (own == null) {
      if (version == null) {
        return Releases.all();
      }
      return Selectors.exactVersion(version)
          .filter(exact -> Releases.find(exact).isEmpty() && !Releases.isTooOld(exact))
          .map(exact -> List.of(unlisted(inputs, exact, "which was asked for")))
          .orElseGet(() -> Releases.select(version));
    }
    Release build = of(own, inputs.memos());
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

  private static Release unlisted(RunInputs inputs, String version, String reason) {
    return new Release(
        version,
        () -> {
          RuntimeDirectory runtime;
          try {
            runtime = inputs.runtimes().release(version);
          } catch (PyodideSetupException e) {
            throw new PyodideSetupException(
                "%s\nThis library does not list %s, %s. If there is no such release, name one of %s."
                    .formatted(e.getMessage(), version, reason, Releases.describe(Releases.all())),
                e);
          }
          return targetOf(runtime, inputs.memos());
        });
  }

  /** Returns the release of a runtime, which may be a user's own build. */
  static Release of(RuntimeDirectory runtime, FileMemos memos) {
    if (Releases.isTooOld(runtime.version())) {
      throw new PyodideSetupException(
          "dist holds Pyodide %s, which is too old. Use %s or newer."
              .formatted(runtime.version(), Releases.oldest().version()));
    }
    return new Release(runtime.version(), targetOf(runtime, memos));
  }

  private static Target targetOf(RuntimeDirectory runtime, FileMemos memos) {
    return memos.lockfile(runtime.directory().resolve(RuntimeDirectory.LOCKFILE)).target();
  }

  /**
   * Returns the release that a lockfile was most likely made for, with the lockfile's own target.
   * Nothing is downloaded, and the release need not be known.
   */
  public static Release ofLockfile(RunInputs inputs, Lockfile lockfile) {
    Target target = lockfile.target();
    List<Release> fitting = Releases.where(known -> known.target().sharesAbiWith(target));
    String version =
        LockfileOrigin.versionOf(lockfile, inputs.runtimes())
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

  /** Returns the candidates that a lockfile fits. It is an error if there are none. */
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
