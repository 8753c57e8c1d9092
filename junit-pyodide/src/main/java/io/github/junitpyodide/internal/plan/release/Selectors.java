package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.formats.packaging.Version;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms in which users name releases. */
final class Selectors {
  /** After 0.29, Pyodide took its first number from Python: 314 for 3.14. */
  private static final Pattern EXACT =
      Pattern.compile("(0|[3-9]\\d\\d)\\.\\d+\\.\\d+([-.]?(a|alpha|b|beta|rc)[-.]?\\d+)?");

  private static final Pattern NUMBERS = Pattern.compile("[\\d.]+");
  private static final Pattern SERIES = Pattern.compile("[3-9]\\d\\d(\\.\\d+)?");
  private static final Pattern ABI =
      Pattern.compile("(?:pyodide_|pyemscripten_)?(\\d{4})_(\\d+)(?:_wasm32)?");
  private static final Pattern EMSCRIPTEN = Pattern.compile("emscripten-(\\d+\\.\\d+\\.\\d+)");

  private Selectors() {}

  /** In lower case, without spaces around it or a leading {@code v}. */
  static String normal(String selector) {
    String text = selector.strip().toLowerCase(Locale.ROOT);
    return text.startsWith("v") ? text.substring(1) : text;
  }

  /**
   * The version of a release or pre-release in Python's spelling, if the text is one in that or in
   * npm's. Development builds are published under no version, and so do not count.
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

  /** Whether this is a series, an ABI or an Emscripten version that comes after a release's. */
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
