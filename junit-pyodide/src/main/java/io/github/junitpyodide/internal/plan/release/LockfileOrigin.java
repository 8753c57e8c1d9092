package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells which release a lockfile comes from. From 0.28 on, a distribution's own lockfile does not
 * say: it has no version, or that of a development build.
 */
final class LockfileOrigin {
  private static final Pattern ON_CDN = Pattern.compile("/(v[^/]+)/(?:full|pyc|debug)/");

  private LockfileOrigin() {}

  /**
   * Returns the exact version of the lockfile's release, from the first clue that gives one.
   * Nothing is downloaded.
   */
  static Optional<String> versionOf(Lockfile lockfile, Runtimes runtimes) {
    return supported(lockfile.pyodideVersion())
        .or(() -> versionOfRuntimeBeside(lockfile, runtimes))
        .or(() -> versionInUrls(lockfile))
        .or(() -> Distributions.releaseOf(lockfile));
  }

  /**
   * Returns the version of a runtime in the lockfile's directory, as in an unpacked distribution or
   * in npm's package.
   */
  private static Optional<String> versionOfRuntimeBeside(Lockfile lockfile, Runtimes runtimes) {
    return Optional.ofNullable(lockfile.file().toAbsolutePath().getParent())
        .flatMap(runtimes::versionIn)
        .flatMap(LockfileOrigin::supported);
  }

  /** Returns the version in the lockfile's CDN URLs, which {@code micropip.freeze()} writes. */
  private static Optional<String> versionInUrls(Lockfile lockfile) {
    for (LockEntry entry : lockfile.entries().values()) {
      Matcher url = ON_CDN.matcher(entry.location());
      Optional<String> version =
          entry.isUrl() && url.find() ? supported(url.group(1)) : Optional.empty();
      if (version.isPresent()) {
        return version;
      }
    }
    return Optional.empty();
  }

  private static Optional<String> supported(String version) {
    return Selectors.exactVersion(version).filter(exact -> !Releases.isTooOld(exact));
  }
}
