package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.formats.packaging.Version;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms in which users name releases. */
final class Selectors {
  /**
   * Matches an exact version. After 0.29, Pyodide took its first number from Python: 314 for 3.14.
   */
  private static final Pattern EXACT =
      Pattern.compile("(0|[3-9]\\d\\d)\\.\\d+\\.\\d+([-.]?(a|alpha|b|beta|rc)[-.]?\\d+)?");

  private static final Pattern NUMBERS = Pattern.compile("[\\d.]+");
  private static final Pattern SERIES = Pattern.compile("[3-9]\\d\\d(\\.\\d+)?");
  private static final Pattern ABI =
      Pattern.compile("(?:pyodide_|pyemscripten_)?(\\d{4})_(\\d+)(?:_wasm32)?");
  private static final Pattern EMSCRIPTEN = Pattern.compile("emscripten-(\\d+\\.\\d+\\.\\d+)");

  private Selectors() {}

  /** Returns the selector in lower case, without surrounding spaces or a leading {@code v}. */
  static String normal(String selector) {
    String text = selector.strip().toLowerCase(Locale.ROOT);
    return text.startsWith("v") ? text.substring(1) : text;
  }

  /**
   * Returns the exact version of a release or pre-release in Python's spelling, given Python's or
   * npm's spelling. Returns nothing for any other selector, and for a development build, which is
   * not published under a version.
   */
  static Optional<String> exactVersion(String selector) {
    String text = normal(selector);
    return EXACT.matcher(text).matches()
        ? Version.tryParse(text).map(Version::toString)
        : Optional.empty();
  }

  static boolean isNumbers(String text) {
    return NUMBERS.matcher(text).matches();
  }

  /**
   * Returns whether the selector is a series, an ABI or an Emscripten version that is newer than
   * the release's.
   */
  static boolean isNewerThan(String selector, Release release) {
    String text = normal(selector);
    Matcher abi = ABI.matcher(text);
    Matcher emscripten = EMSCRIPTEN.matcher(text);
    if (abi.matches()) {
      return isAfter(
          abi.group(1) + "." + abi.group(2),
          Objects.requireNonNullElse(release.abi(), "0").replace('_', '.'));
    }
    return emscripten.matches()
        ? isAfter(emscripten.group(1), release.emscripten())
        : SERIES.matcher(text).matches() && isAfter(text, release.series());
  }

  private static boolean isAfter(String version, String other) {
    return Version.tryParse(version)
        .filter(parsed -> parsed.compareTo(Version.parse(other)) > 0)
        .isPresent();
  }
}
