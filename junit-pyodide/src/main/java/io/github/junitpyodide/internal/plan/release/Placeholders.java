package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The placeholders, such as {@code {abi}}, that the paths of a spec can hold. */
public final class Placeholders {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\{(version|series|abi|python|emscripten|engine)}");

  private Placeholders() {}

  /** The spec with the placeholders filled in, for the release that it chooses. */
  public static RunSpec fill(RunSpec spec, Launcher launcher) {
    return mapPaths(spec, path -> isIn(path) ? fill(path, releaseOf(spec), launcher.kind()) : path);
  }

  /** The release of a spec. Nothing is downloaded. */
  public static Release releaseOf(RunSpec spec) {
    // A path with a placeholder depends on the release, so it cannot help to choose one.
    boolean named = spec.version() != null || spec.dist() != null;
    RunSpec known =
        mapPaths(spec, path -> named || isIn(path) ? null : path).toBuilder()
            .project(named || !spec.wheels().isEmpty() ? null : spec.project())
            .build();
    RuntimeDirectory own = known.ownRuntime().orElse(null);
    List<Release> candidates = ReleaseChooser.candidates(known, own);
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    Release release = ReleaseChooser.choose(known, own, LocalWheels.of(known));
    return spec.lockfile() == null || known.lockfile() != null
        ? release
        : ofLockfile(spec, spec.lockfile(), release);
  }

  /** Refines a first choice by a lockfile that had no part in it. */
  private static Release ofLockfile(RunSpec spec, String lockfile, Release first) {
    try {
      Function<Release, String> path =
          release -> isIn(lockfile) ? fill(lockfile, release, spec.launcher().kind()) : lockfile;
      Release origin =
          ReleaseChooser.candidates(spec.toBuilder().lockfile(path.apply(first)).build(), null)
              .get(0);
      boolean sameAbi = origin.target().sharesAbiWith(first.target());
      return sameAbi && path.apply(origin).equals(path.apply(first)) ? origin : first;
    } catch (PyodideSetupException e) {
      // Planning reports what is wrong with the lockfile.
      return first;
    }
  }

  /** {@code change} gives null to leave a path out. */
  private static RunSpec mapPaths(RunSpec spec, Function<String, @Nullable String> change) {
    UnaryOperator<List<String>> each =
        paths -> paths.stream().map(change).filter(Objects::nonNull).toList();
    return spec.toBuilder()
        .lockfile(spec.lockfile() == null ? null : change.apply(spec.lockfile()))
        .wheels(each.apply(spec.wheels()))
        .requirementsFiles(each.apply(spec.requirementsFiles()))
        .files(each.apply(spec.files()))
        .patches(each.apply(spec.patches()))
        .recipe(spec.recipe() == null ? null : change.apply(spec.recipe()))
        .wheelsWithout(each.apply(spec.wheelsWithout()))
        .build();
  }

  private static boolean isIn(String path) {
    return path.contains("{") && PLACEHOLDER.matcher(path).find();
  }

  /** A path with its placeholders filled. */
  private static String fill(String path, Release release, Engine engine) {
    return PLACEHOLDER
        .matcher(path)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    switch (found.group(1)) {
                      case "version" -> release.version();
                      case "series" -> release.series();
                      case "abi" ->
                          Objects.requireNonNullElse(
                              release.abi(),
                              "emscripten_" + release.emscripten().replace('.', '_'));
                      case "python" -> release.python().replaceFirst("^(\\d+\\.\\d+).*", "$1");
                      case "emscripten" -> release.emscripten();
                      default -> engine.name().toLowerCase(Locale.ROOT);
                    }));
  }
}
