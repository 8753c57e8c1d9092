package io.github.junitpyodide.internal.plan.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Specifier;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Linker;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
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

  private Releases() {}

  private static List<Release> load() {
    List<Release> releases = new ArrayList<>();
    try (InputStream in = requireNonNull(Releases.class.getResourceAsStream("releases.csv"))) {
      for (String line : new String(in.readAllBytes(), UTF_8).split("\n", -1)) {
        if (!line.isBlank() && !line.startsWith("#")) {
          String[] cells = line.strip().split(",", -1);
          Target target = new Target(cells[1], cells[2], cells[3].isEmpty() ? null : cells[3]);
          releases.add(new Release(cells[0], target, Linker.Lookup.valueOf(cells[4])));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.copyOf(releases);
  }

  /** Every release, the newest first. */
  public static List<Release> all() {
    return ALL;
  }

  /** The release with exactly this version. */
  public static Optional<Release> find(String version) {
    return where(release -> release.version().equals(version)).stream().findFirst();
  }

  /** The releases that a release, series, ABI or Emscripten version names, the newest first. */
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
              + "). For any other build, set dist to its directory.");
    }
    return found;
  }

  /** The releases that meet a condition, the newest first. */
  public static List<Release> where(Predicate<Release> condition) {
    List<Release> found = new ArrayList<>();
    for (Release release : ALL) {
      if (condition.test(release)) {
        found.add(release);
      }
    }
    return found;
  }

  /** A user's own build, which is taken to behave like the last known series up to its own. */
  static Release ofBuild(String version, Target target) {
    Optional<Version> base = Version.tryParse(version).map(Version::base);
    for (Release known : ALL) {
      if (base.isEmpty() || Version.parse(known.series()).compareTo(base.get()) <= 0) {
        return new Release(version, target, known.lookup());
      }
    }
    throw new PyodideSetupException(
        "dist holds Pyodide "
            + version
            + ", which is too old. Use "
            + ALL.get(ALL.size() - 1).version()
            + " or newer.");
  }

  /** Releases, given newest first, as ranges: {@code 0.28.0 to 0.28.3, 0.29.0 to 0.29.5}. */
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

  /** Whether any release takes something. */
  static boolean anyFits(Predicate<Target> fits) {
    return !where(release -> fits.test(release.target())).isEmpty();
  }

  /** Says which releases take something, as the end of a sentence about it. */
  static String fitting(Predicate<Target> fits) {
    List<Release> releases = where(release -> fits.test(release.target()));
    return releases.isEmpty()
        ? "fits no known Pyodide release"
        : "fits Pyodide " + describe(releases);
  }

  /**
   * Whether a release, series, ABI, Emscripten version or range such as {@code >=0.27} names it.
   */
  public static boolean selects(String selector, Release release) {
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
    return release.matches(selector) || select(selector).contains(release);
  }
}
