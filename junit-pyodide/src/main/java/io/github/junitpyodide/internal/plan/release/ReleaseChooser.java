package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks the newest release that fits the version, the lockfile and the wheels. */
public final class ReleaseChooser {
  private ReleaseChooser() {}

  /** The release to use. */
  public static Release choose(RunSpec spec, @Nullable RuntimeDirectory own, LocalWheels wheels) {
    List<Release> candidates = named(spec.version(), own);
    Optional<Lockfile> lockfile = spec.ownLockfile();
    if (lockfile.isPresent()) {
      candidates = narrow(candidates, lockfile.get());
    }
    return wheels.narrow(candidates).get(0);
  }

  private static List<Release> named(@Nullable String version, @Nullable RuntimeDirectory own) {
    if (own == null) {
      return version == null ? Releases.all() : Releases.select(version);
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

  /** The release of a runtime, which may be a user's own build. */
  public static Release of(RuntimeDirectory runtime) {
    return Releases.ofBuild(
        runtime.version(),
        Lockfile.read(runtime.directory().resolve(RuntimeDirectory.LOCKFILE)).target());
  }

  /** Those of the candidates that a lockfile fits. It is an error if there are none. */
  public static List<Release> narrow(List<Release> candidates, Lockfile lockfile) {
    List<Release> left = new ArrayList<>(candidates);
    left.removeIf(release -> !release.target().sharesAbiWith(lockfile.target()));
    if (left.isEmpty()) {
      throw new PyodideSetupException(
          "The lockfile "
              + lockfile.file()
              + " does not fit "
              + candidates.get(0)
              + ". It is for "
              + lockfile.target()
              + ", and "
              + Releases.fitting(lockfile.target()::sharesAbiWith)
              + ". Choose a release that it fits, set dist to a build that does, or make a new lockfile with \"lock add --pyodide "
              + candidates.get(0).series()
              + "\".");
    }
    return left;
  }
}
