package io.github.junitpyodide.internal.fetch;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.TextFiles;
import io.github.junitpyodide.internal.support.Urls;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells, without starting pip or uv, whether they would look for packages in the same places. */
public final class IndexSettings {
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(PIP|UV)_(DEFAULT_INDEX|INDEX|INDEX_URL|EXTRA_INDEX_URL|FIND_LINKS|NO_INDEX|NO_CONFIG|INDEX_STRATEGY|PRE|PRERELEASE|CONSTRAINT|OVERRIDE|EXCLUDE|RESOLUTION|EXCLUDE_NEWER)");

  /** The configuration files of pip and uv, relative to the path in each environment variable. */
  private static final Map<String, List<String>> FILES =
      Map.of(
          "PIP_CONFIG_FILE", List.of(""),
          "UV_CONFIG_FILE", List.of(""),
          "HOME",
              List.of(
                  ".pip/pip.conf",
                  ".config/pip/pip.conf",
                  "Library/Application Support/pip/pip.conf",
                  ".config/uv/uv.toml"),
          "XDG_CONFIG_HOME", List.of("pip/pip.conf", "uv/uv.toml"),
          "USERPROFILE", List.of("pip/pip.ini"),
          "APPDATA", List.of("pip/pip.ini", "uv/uv.toml"),
          "ProgramData", List.of("pip/pip.ini", "uv/uv.toml"),
          "VIRTUAL_ENV", List.of("pip.conf", "pip.ini"),
          "CONDA_PREFIX", List.of("pip.conf", "pip.ini"));

  private static final List<String> SYSTEM_FILES =
      List.of("/etc/pip.conf", "/etc/xdg/pip/pip.conf", "/etc/uv/uv.toml");

  private IndexSettings() {}

  /** Returns whether a setting of pip or uv is switched on. */
  static boolean isTrue(String value) {
    return value.matches("(?i)1|y|yes|t|true|on");
  }

  /**
   * Returns a hash of the variables and configuration files of pip and uv. Credentials are left
   * out, because they rotate.
   */
  public static String fingerprint(Map<String, String> env, Path workingDirectory, Path project) {
    Set<String> settings = new TreeSet<>();
    env.forEach(
        (name, value) -> {
          if (VARIABLE.matcher(name).matches()) {
            settings.add(name + "=" + value);
          }
          FILES
              .getOrDefault(name, List.of())
              .forEach(file -> settings.add(content(new File(value, file))));
        });
    for (String name : List.of("UV_CONSTRAINT", "UV_OVERRIDE", "UV_EXCLUDE")) {
      for (String word : UvSettings.words(env.getOrDefault(name, ""))) {
        File file = new File(word);
        settings.add(content(file.isAbsolute() ? file : new File(workingDirectory.toFile(), word)));
      }
    }
    SYSTEM_FILES.forEach(file -> settings.add(content(new File(file))));
    for (File directory = project.toAbsolutePath().toFile();
        directory != null;
        directory = directory.getParentFile()) {
      settings.add(content(new File(directory, "uv.toml")));
      settings.add(uvTables(content(new File(directory, "pyproject.toml"))));
    }
    settings.remove("");
    return Hashes.sha256(Urls.redact(String.join("\n", settings)));
  }

  private static String uvTables(String pyproject) {
    return Stream.of(pyproject.split("(?m)^(?=\\[)", -1))
        .filter(table -> table.startsWith("[tool.uv") || table.startsWith("[[tool.uv"))
        .collect(joining());
  }

  private static String content(File file) {
    if (!file.isFile()) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file.toPath())) {
      return TextFiles.decode(in.readNBytes(1 << 20));
    } catch (IOException unreadableForPipToo) {
      return "";
    }
  }
}
