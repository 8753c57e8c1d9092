package io.github.junitpyodide.internal.plan.release;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.support.Resources;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** The Pyodide releases that this library knows, from the data file beside it. */
public final class Releases {
  private static final List<Release> ALL = load();
  private static final String NAME_IT_EXACTLY =
      "Name a newer release or a pre-release by its exact version, in the form 315.0.0a2.";

  private Releases() {}

  private static List<Release> load() {
    List<Release> releases = new ArrayList<>();
    for (String line : Resources.text("plan/release/releases.csv").split("\n", -1)) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] cells = line.strip().split(",", -1);
        releases.add(
            new Release(
                cells[0], new Target(cells[1], cells[2], cells[3].isEmpty() ? null : cells[3])));
      }
    }
    return List.copyOf(releases);
  }

  /** Returns every release, the newest first. */
  public static List<Release> all() {
    return ALL;
  }

  static Release oldest() {
    return ALL.get(ALL.size() - 1);
  }

  /** Returns whether a version belongs to a series before the oldest known one. */
  static boolean isTooOld(String version) {
    return Version.tryParse(version)
        .filter(parsed -> parsed.base().compareTo(Version.parse(oldest().version())) < 0)
        .isPresent();
  }

  /** Returns the release with exactly this version. */
  public static Optional<Release> find(String version) {
    return where(release -> release.version().equals(version)).stream().findFirst();
  }

  /**
   * Returns the known releases that a version, series, ABI or Emscripten version names, newest
   * first.
   */
  public static List<Release> select(String selector) {
    List<Release> found = where(release -> release.matches(selector));
    if (found.isEmpty()) {
      List<Release> withPython =
          where(release -> (release.python() + ".").startsWith(selector + "."));
      if (!withPython.isEmpty()) {
        throw new PyodideSetupException(
            "\"%s\" is a version of Python, not of Pyodide. Name a release that has it: %s."
                .formatted(selector, describe(withPython)));
      }
      if (Selectors.exactVersion(selector).filter(Releases::isTooOld).isPresent()) {
        throw new PyodideSetupException(
            "Pyodide %s is too old. Use %s or newer.".formatted(selector, oldest().version()));
      }
      throw new PyodideSetupException(
          "The Pyodide version \""
              + selector
              + "\" is unknown. Name a release ("
              + describe(ALL)
              + "), a series such as "
              + ALL.get(0).series()
              + ", an ABI ("
              + ALL.stream()
                  .map(Release::abi)
                  .filter(Objects::nonNull)
                  .distinct()
                  .collect(joining(", "))
              + ") or an Emscripten version ("
              + ALL.stream()
                  .map(release -> "emscripten-" + release.emscripten())
                  .distinct()
                  .collect(joining(", "))
              + "). "
              + NAME_IT_EXACTLY
              + " For any other build, set dist to its directory.");
    }
    return found;
  }

  /** Returns the releases that meet a condition, the newest first. */
  public static List<Release> where(Predicate<Release> condition) {
    List<Release> found = new ArrayList<>();
    for (Release release : ALL) {
      if (condition.test(release)) {
        found.add(release);
      }
    }
    return found;
  }

  /**
   * Formats releases, which are given newest first, as ranges: {@code 0.28.0 to 0.28.3, 0.29.0 to
   * 0.29.5}.
   */
  public static String describe(List<Release> releases) {
    Deque<String> ranges = new ArrayDeque<>();
    for (int newest = 0, oldest = 0; newest < releases.size(); newest = ++oldest) {
      while (oldest + 1 < releases.size()
          && releases.get(oldest + 1).series().equals(releases.get(newest).series())) {
        oldest++;
      }
      ranges.push(
          releases.get(oldest).version()
              + (oldest == newest ? "" : " to " + releases.get(newest).version()));
    }
    return String.join(", ", ranges);
  }

  /** Returns whether the target of any known release passes the test. */
  static boolean anyFits(Predicate<Target> fits) {
    return !where(release -> fits.test(release.target())).isEmpty();
  }

  /**
   * Returns the end of a sentence that names the releases whose targets pass the test, such as
   * "fits Pyodide 0.29.5".
   */
  static String fitting(Predicate<Target> fits) {
    List<Release> releases = where(release -> fits.test(release.target()));
    return releases.isEmpty()
        ? "fits no known Pyodide release"
        : "fits Pyodide " + describe(releases);
  }

  /**
   * Returns a hint to append to an error if one of these platform tags has a newer ABI than every
   * known release. Otherwise returns an empty string.
   */
  public static String hintIfNewer(List<String> platforms) {
    return platforms.stream().anyMatch(platform -> Selectors.isNewerThan(platform, ALL.get(0)))
        ? " Its ABI is newer than the releases that this library lists. " + NAME_IT_EXACTLY
        : "";
  }

  /**
   * Returns whether a selector matches a release. The selector is a version, a series, an ABI, an
   * Emscripten version, or a range such as {@code >=0.27}.
   */
  public static boolean selects(String selector, Release release) {
    if (selector.strip().matches("[<>=!~].*")) {
      try {
        // PEP 440 puts 315.0.0a2 into neither <315 nor >=315. Here it belongs to its series.
        boolean namesPreRelease = selector.matches(".*[a-zA-Z].*");
        return Specifier.parse(selector)
            .contains(
                Version.tryParse(release.version())
                    .filter(version -> !namesPreRelease)
                    .map(version -> version.base().toString())
                    .orElse(release.version()));
      } catch (IllegalArgumentException e) {
        throw new PyodideSetupException(
            "\""
                + selector
                + "\" is no range of versions. Write one such as >=0.27,<0.29 or ==0.28.*.",
            e);
      }
    }
    if (release.matches(selector)) {
      return true;
    }
    boolean mayBeUnlisted =
        Selectors.exactVersion(selector).filter(exact -> !isTooOld(exact)).isPresent()
            || Selectors.isNewerThan(selector, ALL.get(0));
    // Any other selector that names no release is a typing error, which select() refuses.
    return !mayBeUnlisted && select(selector).contains(release);
  }
}
