package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks the newest release that fits the version, the lockfile, the wheels and the engine. */
public final class ReleaseChooser {
  private ReleaseChooser() {}

  /** The release to use. If the engine can run none of those that fit, it is the newest of them. */
  public static Release choose(
      RunSpec spec, @Nullable RuntimeDirectory own, LocalWheels wheels, Launcher launcher) {
    List<Release> candidates = named(spec.version(), own);
    Optional<Lockfile> lockfile = spec.ownLockfile();
    if (lockfile.isPresent()) {
      candidates = narrow(candidates, lockfile.get());
    }
    candidates = wheels.narrow(candidates);
    for (Release release : candidates) {
      if (canRun(launcher, release)) {
        return release;
      }
    }
    return candidates.get(0);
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

  private static boolean canRun(Launcher launcher, Release release) {
    return !release.needsWasmExceptions() || launcher.hasWasmExceptions();
  }

  public static void requireRunnable(Launcher launcher, Release release) {
    if (!canRun(launcher, release)) {
      Release older = Releases.where(known -> !known.needsWasmExceptions()).get(0);
      throw new PyodideSetupException(
          release
              + " needs WebAssembly exception handling, which "
              + launcher.description()
              + " does not have. Run on Node 18 or newer (put it on the PATH, and set junit.pyodide.engine=NODE), or use Pyodide "
              + older.series()
              + " or older, with a version, lockfile and wheels for "
              + older.target()
              + ".");
    }
  }
}
