package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Marker;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A requirement that is given by a path or a URL, such as {@code .[test]} or {@code
 * wheels/a-1-py3-none-any.whl}.
 *
 * @param name the project's canonical name; "" if the text does not give it
 */
record PackageLocation(String address, String name, List<String> extras, Marker marker) {
  private static final Pattern SCHEME = Pattern.compile("(?i)file:|[a-z][a-z0-9+.-]+://");
  private static final Pattern NAMED = Pattern.compile("[\\w.-]+\\s*(\\[[^\\]]*]\\s*)?@");
  private static final Pattern PATH =
      Pattern.compile("(?is)\\..*|.*[/\\\\].*|.*\\.(whl|zip|tar\\.gz|tar\\.bz2|tgz)(\\[[^\\[]*])?");
  private static final Pattern EGG = Pattern.compile("[#&]egg=([\\w.-]+)");
  private static final Pattern HASH = Pattern.compile("[#&](sha256|sha384|sha512)=(\\w+)");

  /** Reads a path or URL. The result is empty if the text starts with a project's name. */
  static Optional<PackageLocation> parse(String text, Position position) {
    boolean isUrl = SCHEME.matcher(text).lookingAt();
    String[] parts = text.split(isUrl ? ";\\s" : ";", 2);
    String address = parts[0].strip();
    if (!isUrl && (NAMED.matcher(address).lookingAt() || !PATH.matcher(address).matches())) {
      return Optional.empty();
    }
    int extras = address.endsWith("]") ? address.lastIndexOf('[') : -1;
    String tail =
        (extras < 0 ? "" : address.substring(extras)) + (parts.length > 1 ? ";" + parts[1] : "");
    Requirement rest;
    try {
      rest = Requirement.parse("unnamed" + tail);
    } catch (IllegalArgumentException e) {
      throw position.error("\"" + text + "\" is not a valid requirement: " + e.getMessage() + ".");
    }
    Matcher egg = EGG.matcher(address);
    return Optional.of(
        new PackageLocation(
            extras < 0 ? address : address.substring(0, extras),
            egg.find() ? ProjectNames.canonical(egg.group(1)) : "",
            rest.extras(),
            rest.marker()));
  }

  /** Returns the parsed file name, if the address is that of a wheel. */
  Optional<WheelName> wheel(Position position) {
    String path =
        SCHEME.matcher(address).lookingAt() ? Urls.decode(address.split("[?#]", 2)[0]) : address;
    String file = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    try {
      return file.endsWith(".whl") ? Optional.of(WheelName.parse(file)) : Optional.empty();
    } catch (PyodideSetupException e) {
      throw position.error(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the hash in a URL's fragment, written as for {@code --hash}. */
  Optional<String> hash() {
    Matcher hash = HASH.matcher(address);
    return hash.find() ? Optional.of(hash.group(1) + ":" + hash.group(2)) : Optional.empty();
  }

  /**
   * Returns the path that an address stands for, or nothing if the address is remote. A relative
   * path starts from {@code base}, unless it exists only beside the file that names it.
   */
  static Optional<Path> localPath(String address, Path base, Position position) {
    String path = address;
    if (address.regionMatches(true, 0, "file:", 0, 5)) {
      path =
          Urls.decode(address.substring(5).split("#", 2)[0])
              .replaceFirst("^//(localhost)?(?=/)|^//(?=\\.)", "")
              .replaceFirst("^/(?=[A-Za-z]:)", "");
    } else if (SCHEME.matcher(address).lookingAt()) {
      return Optional.empty();
    }
    try {
      path = path.replace('\\', '/');
      Path found = base.resolve(path).normalize();
      Path beside = position.file().resolveSibling(path).normalize();
      return Optional.of(!Files.exists(found) && Files.exists(beside) ? beside : found);
    } catch (InvalidPathException e) {
      throw position.error("\"" + address + "\" is not a valid path: " + e.getReason() + ".");
    }
  }
}
