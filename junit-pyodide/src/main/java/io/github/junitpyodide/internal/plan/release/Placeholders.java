package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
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

  /** Returns whether any path of a spec has a placeholder. */
  public static boolean areIn(RunSpec spec) {
    List<String> paths = new ArrayList<>();
    var unused =
        mapPaths(
            spec,
            path -> {
              paths.add(path);
              return path;
            });
    return paths.stream().anyMatch(Placeholders::isIn);
  }

  /** Returns the spec with the placeholders filled in for a release. */
  static RunSpec fill(RunInputs inputs, Release release) {
    return mapPaths(inputs.spec(), path -> fill(path, release, inputs));
  }

  /** Returns the spec without the paths that have a placeholder. */
  static RunSpec withoutTheirPaths(RunSpec spec) {
    return mapPaths(spec, path -> isIn(path) ? null : path);
  }

  /** Changes each path of a spec. A path is left out if {@code change} returns null for it. */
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

  /** Returns a path with its placeholders filled in for a release and the engine of the inputs. */
  static String fill(String path, Release release, RunInputs inputs) {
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
                      default -> inputs.launcher().kind().name().toLowerCase(Locale.ROOT);
                    }));
  }
}
