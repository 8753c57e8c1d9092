package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.support.SlashPaths;
import io.github.junitpyodide.internal.support.Urls;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A package in a lockfile.
 *
 * @param location its {@code file_name}: a path from the lockfile's directory, or a URL
 * @param sha256 in lower case; "" if the lockfile gives none
 * @param installDir {@code site}, {@code stdlib} or {@code dynlib}
 * @param type {@code package}, {@code cpython_module}, {@code shared_library} or {@code
 *     static_library}
 * @param sharedLibrary its key {@code shared_library}, which Pyodide up to 0.26 reads instead of
 *     the type
 */
public record LockEntry(
    String name,
    String version,
    String location,
    String sha256,
    String installDir,
    String type,
    boolean sharedLibrary,
    List<String> depends) {
  private static final List<String> INSTALL_DIRS = List.of("site", "stdlib", "dynlib");
  private static final List<String> TYPES =
      List.of("package", "cpython_module", "shared_library", "static_library");
  private static final Pattern SHA256 = Pattern.compile("[0-9a-f]{64}");
  private static final Pattern SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]+:/");

  static LockEntry read(String key, CheckedFields fields) {
    String sha256 = fields.text("sha256").toLowerCase(Locale.ROOT);
    if (!sha256.isEmpty() && !SHA256.matcher(sha256).matches()) {
      throw fields.invalid("sha256", "is \"" + sha256 + "\", and must be 64 hexadecimal digits");
    }
    String location = fields.requiredText("file_name");
    LockEntry entry =
        new LockEntry(
            fields.text("name", key),
            fields.text("version", versionIn(fileNameOf(location))),
            location,
            sha256,
            fields.choice("install_dir", INSTALL_DIRS),
            fields.choice("package_type", TYPES),
            Boolean.TRUE.equals(fields.values().get("shared_library")),
            fields.jsonTexts("depends"));
    if (!isFileName(entry.fileName())) {
      throw fields.invalid(
          "file_name", "is \"" + entry.location + "\", and must end in the name of a file");
    }
    return entry;
  }

  /** Returns whether a file of this name can be made in a directory, on every system. */
  static boolean isFileName(String name) {
    return !name.isEmpty()
        && !name.startsWith(".")
        && name.chars().noneMatch(c -> c < ' ' || "<>:\"|?*/\\".indexOf(c) >= 0);
  }

  /**
   * Finds the version in a file name. Lockfiles that are written by hand leave the version out,
   * since Pyodide's loader does not need it.
   */
  private static String versionIn(String fileName) {
    String[] parts = fileName.replaceFirst("\\.(whl|zip|tar(\\.\\w+)?)$", "").split("-", -1);
    return Stream.of(parts)
        .skip(1)
        .filter(part -> Version.tryParse(part).isPresent())
        .findFirst()
        .orElse("unknown");
  }

  public boolean isUrl() {
    return isUrl(location);
  }

  static boolean isUrl(String location) {
    return SCHEME.matcher(location).lookingAt();
  }

  /** Returns the location as a path, without the query, which a web server would ignore. */
  public String path() {
    return pathOf(location);
  }

  private static String pathOf(String location) {
    return location.split("\\?", -1)[0].replace('\\', '/');
  }

  private static String fileNameOf(String location) {
    return isUrl(location) ? Urls.fileName(location) : SlashPaths.name(pathOf(location));
  }

  /** Returns the last part of the location. */
  public String fileName() {
    return fileNameOf(location);
  }

  /** Returns whether this is an ordinary package, and not a library or a standard module. */
  public boolean isPackage() {
    return type.equals("package");
  }

  public boolean isWheel() {
    return fileName().endsWith(".whl");
  }

  @Override
  public String toString() {
    return name + " " + version;
  }
}
