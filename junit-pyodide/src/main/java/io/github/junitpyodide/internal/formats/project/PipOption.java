package io.github.junitpyodide.internal.formats.project;

import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * An option of {@code pip install}.
 *
 * @param name its long name
 * @param value "" for a switch
 */
record PipOption(String name, String value) {
  private static final Map<String, String> LONG_NAMES =
      Map.of(
          "-r", "--requirement",
          "-c", "--constraint",
          "-e", "--editable",
          "-i", "--index-url",
          "-f", "--find-links",
          "-C", "--config-settings",
          "-U", "--upgrade",
          "-q", "--quiet",
          "-v", "--verbose",
          "--pypi-url", "--index-url");
  private static final Set<String> WITH_VALUE =
      Set.of(
          "--requirement",
          "--constraint",
          "--editable",
          "--index-url",
          "--extra-index-url",
          "--find-links",
          "--hash",
          "--only-binary",
          "--no-binary",
          "--trusted-host",
          "--use-feature",
          "--config-settings",
          "--global-option",
          "--install-option");
  private static final Set<String> SWITCHES =
      Set.of(
          "--pre",
          "--no-index",
          "--require-hashes",
          "--prefer-binary",
          "--no-build-isolation",
          "--no-cache-dir",
          "--upgrade",
          "--quiet",
          "--verbose");

  /** Removes an option and its value from the front of the words. */
  static PipOption take(Deque<String> words, Position position) {
    String word = words.remove();
    boolean isLong = word.startsWith("--");
    String[] parts =
        isLong || word.length() <= 2
            ? word.split("[= ]", 2)
            : new String[] {word.substring(0, 2), word.substring(2)};
    String name = longName(parts[0], word, position);
    if (SWITCHES.contains(name)) {
      if (parts.length > 1) {
        throw position.error(name + " takes no value. Correct \"" + word + "\".");
      }
      return new PipOption(name, "");
    }
    String value = parts.length > 1 ? parts[1] : words.poll();
    if (value == null || value.isBlank()) {
      throw position.error(parts[0] + " needs a value.");
    }
    return new PipOption(name, value.strip());
  }

  /** Returns an option's long name. Like pip, it accepts any unambiguous start of a long name. */
  private static String longName(String written, String word, Position position) {
    String name = LONG_NAMES.getOrDefault(written, written);
    if (WITH_VALUE.contains(name) || SWITCHES.contains(name)) {
      return name;
    }
    List<String> candidates =
        Stream.concat(WITH_VALUE.stream(), SWITCHES.stream())
            .filter(known -> known.startsWith(name))
            .toList();
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    throw position.error(
        word.startsWith("-")
            ? "the option " + written + " is not supported. Remove it."
            : "\"" + word + "\" follows an option. Put each requirement on a line of its own.");
  }

  /** Returns why the option has no effect, if the user should know. */
  Optional<String> reasonToIgnore() {
    return Optional.ofNullable(
        switch (name) {
          case "--no-binary", "--config-settings", "--global-option", "--install-option" ->
              "only wheels are installed, and nothing is built";
          case "--trusted-host" -> "set it in pip's configuration, or as PIP_TRUSTED_HOST";
          case "--use-feature" -> "requirements are resolved by uv";
          default -> null;
        });
  }
}
