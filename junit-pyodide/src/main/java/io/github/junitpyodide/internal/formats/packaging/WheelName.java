package io.github.junitpyodide.internal.formats.packaging;

import io.github.junitpyodide.PyodideSetupException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parts of a wheel's file name.
 *
 * @param project the canonical name
 * @param build the build tag, or "" if there is none
 */
public record WheelName(
    String fileName,
    String project,
    Version version,
    String build,
    List<String> pythons,
    List<String> abis,
    List<String> platforms) {
  private static final Map<Target, List<String[]>> TAGS = new ConcurrentHashMap<>();
  private static final Pattern SYNTAX =
      Pattern.compile("([\\w.]+)-([^-]+)(?:-([0-9][^-]*))?-([\\w.]+)-([\\w.]+)-([\\w.]+)\\.whl");

  /** Reads a file name, or refuses it. */
  public static WheelName parse(String fileName) {
    Matcher parts = SYNTAX.matcher(fileName);
    Optional<Version> version =
        fileName.length() <= 255 && parts.matches()
            ? Version.tryParse(parts.group(2))
            : Optional.empty();
    if (version.isEmpty()) {
      throw new PyodideSetupException(
          "\""
              + fileName
              + "\" is not the name of a wheel, which has the form name-version-python-abi-platform.whl. If the file was renamed, give it back the name that it was built with.");
    }
    return new WheelName(
        fileName,
        ProjectNames.canonical(parts.group(1)),
        version.get(),
        Objects.requireNonNullElse(parts.group(3), ""),
        tagSet(parts.group(4)),
        tagSet(parts.group(5)),
        tagSet(parts.group(6)));
  }

  private static List<String> tagSet(String dotted) {
    return List.of(dotted.toLowerCase(Locale.ROOT).split("\\.", -1));
  }

  /**
   * Returns the index of the wheel's best tag among the tags that the target accepts, or -1 if the
   * wheel does not fit.
   */
  public int rank(Target target) {
    List<String[]> tags =
        TAGS.computeIfAbsent(
            target, key -> key.tags().stream().map(tag -> tag.split("-", -1)).toList());
    for (int rank = 0; rank < tags.size(); rank++) {
      String[] tag = tags.get(rank);
      if (platforms.contains(tag[2]) && abis.contains(tag[1]) && pythons.contains(tag[0])) {
        return rank;
      }
    }
    return -1;
  }

  /** Returns whether the target accepts one of the wheel's tags. */
  public boolean fits(Target target) {
    return rank(target) >= 0;
  }

  /** Returns whether the wheel is for any platform. */
  public boolean isPure() {
    return platforms.contains("any");
  }

  /** Returns the tags as they stand in the file name. */
  public String tags() {
    return String.join(".", pythons)
        + "-"
        + String.join(".", abis)
        + "-"
        + String.join(".", platforms);
  }
}
