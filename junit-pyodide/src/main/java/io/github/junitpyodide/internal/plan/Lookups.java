package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Workspace;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.RuntimeFolder;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers questions about settings without downloading or booting anything. */
public final class Lookups {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\{(version|series|abi|python|emscripten|engine)}");

  private Lookups() {}

  /** The file or folder that a path of the given attribute names. */
  public static Path locate(RunSpec settings, String attribute, String value) {
    return new Workspace(settings, System.getenv()).locations.require(attribute, value);
  }

  /** The files and folders that a path or glob of the given attribute names. */
  public static List<Path> expand(RunSpec settings, String attribute, String value) {
    return new Workspace(settings, System.getenv()).locations.expand(attribute, value);
  }

  /** The release that a plan would use, even if the engine cannot run it. */
  public static Release release(RunSpec settings, Launcher launcher) {
    Workspace workspace = new Workspace(settings, System.getenv());
    return ReleaseChooser.choose(
        workspace, workspace.ownRuntime().orElse(null), workspace.wheels(), launcher);
  }

  /**
   * Whether a release, series, ABI, Emscripten version or range such as {@code >=0.27} names it.
   */
  public static boolean names(String selector, Release release) {
    if (selector.strip().matches("[<>=!~].*")) {
      try {
        return Specifier.parse(selector).contains(release.version());
      } catch (IllegalArgumentException e) {
        throw new PyodideSetupException(
            "\""
                + selector
                + "\" is no range of versions. Write one such as >=0.27,<0.29 or ==0.28.*.",
            e);
      }
    }
    // A selector that names no release at all is a typing error, which select() refuses.
    return release.matches(selector) || Releases.select(selector).contains(release);
  }

  /**
   * The Python, Emscripten and ABI versions of a plan's runtime, which may be a user's own build.
   */
  public static Release releaseOf(RuntimeFolder runtime) {
    return ReleaseChooser.of(runtime.folder(), runtime.version());
  }

  /** The versioned cache folder, in which others may keep subfolders. It may not exist yet. */
  public static Path cacheFolder(RunSpec settings) {
    return new Workspace(settings, System.getenv()).cache.folder();
  }

  /** Whether a version is a folder with a runtime. */
  public static boolean isFolder(String version) {
    return version.contains("/")
        || version.contains("\\")
        || version.contains(":")
        || new File(version, "pyodide.mjs").isFile();
  }

  /** Whether a path has a placeholder such as {@code {abi}}. */
  public static boolean hasPlaceholder(String path) {
    return path.contains("{") && PLACEHOLDER.matcher(path).find();
  }

  /** A path with its placeholders filled. */
  public static String fill(String path, Release release, Engine engine) {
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
