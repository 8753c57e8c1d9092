package io.github.junitpyodide.internal.fetch;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.project.UvConfig;
import io.github.junitpyodide.internal.formats.project.UvConfig.UvIndex;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the user has set for uv, in variables and files. uv reads these itself. They are read here
 * too, so that pip can download from the same places, and pip's settings fill only the gaps.
 */
final class UvSettings {
  private static final Pattern NAMED = Pattern.compile("([A-Za-z0-9._-]+)=(.+)");

  private final Map<String, String> env;
  private final List<UvConfig> files;
  private final List<UvIndex> indexes = new ArrayList<>();
  private final List<String> findLinks = new ArrayList<>();

  /**
   * Reads the settings. Configuration files are searched for from the project's directory upwards.
   */
  UvSettings(Map<String, String> env, Path workingDirectory, Path project) {
    this.env = env;
    files = discover(workingDirectory, project);
    for (String name : List.of("INDEX", "EXTRA_INDEX_URL", "DEFAULT_INDEX", "INDEX_URL")) {
      boolean isDefault = name.equals("DEFAULT_INDEX") || name.equals("INDEX_URL");
      for (String word : words(variable("UV_" + name))) {
        Matcher named = NAMED.matcher(word);
        add(
            named.matches()
                ? new UvIndex(named.group(1), named.group(2), isDefault, false, false)
                : UvIndex.of(word, isDefault),
            workingDirectory);
      }
    }
    Stream.of(variable("UV_FIND_LINKS").split(",", -1))
        .filter(link -> !link.isBlank())
        .forEach(link -> findLinks.add(IndexUrls.absolute(link.strip(), workingDirectory)));
    for (UvConfig config : files) {
      Path base = requireNonNull(config.file().getParent());
      config.indexes().forEach(index -> add(index, base));
      config.findLinks().forEach(link -> findLinks.add(IndexUrls.absolute(link, base)));
    }
  }

  static List<String> words(String text) {
    return Stream.of(text.split("\\s+", -1)).filter(word -> !word.isEmpty()).toList();
  }

  private String variable(String name) {
    return env.getOrDefault(name, "");
  }

  private void add(UvIndex index, Path base) {
    String prefix =
        "UV_INDEX_" + index.name().toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    String url =
        IndexUrls.withLogin(
            IndexUrls.absolute(index.url(), base),
            variable(prefix + "_USERNAME"),
            variable(prefix + "_PASSWORD"));
    indexes.add(
        new UvIndex(index.name(), url, index.isDefault(), index.isExplicit(), index.isFlat()));
  }

  private List<UvConfig> discover(Path workingDirectory, Path project) {
    if (!variable("UV_CONFIG_FILE").isEmpty()) {
      return read(workingDirectory.resolve(variable("UV_CONFIG_FILE"))).stream().toList();
    }
    if (IndexSettings.isTrue(variable("UV_NO_CONFIG"))) {
      return List.of();
    }
    boolean isWindows = File.separatorChar == '\\';
    String user = variable(isWindows ? "APPDATA" : "XDG_CONFIG_HOME");
    List<String> system =
        isWindows
            ? List.of(variable("ProgramData"))
            : List.of((env.getOrDefault("XDG_CONFIG_DIRS", "/etc/xdg") + ":/etc").split(":", -1));
    return Stream.of(
            ofProject(project),
            firstIn(List.of(user.isEmpty() ? variable("HOME") + "/.config" : user)),
            firstIn(system))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<UvConfig> firstIn(List<String> directories) {
    return directories.stream()
        .flatMap(directory -> read(Path.of(directory + "/uv/uv.toml").toAbsolutePath()).stream())
        .findFirst();
  }

  /**
   * Returns the configuration that is nearest to the project. In a workspace, returns that of the
   * workspace's root.
   */
  private static Optional<UvConfig> ofProject(Path project) {
    Optional<UvConfig> nearest = Optional.empty();
    for (Path directory = project; directory != null; directory = directory.getParent()) {
      Optional<UvConfig> pyproject = read(directory.resolve("pyproject.toml"));
      Optional<UvConfig> here = read(directory.resolve("uv.toml")).or(() -> pyproject);
      if (pyproject.filter(UvConfig::isWorkspaceRoot).isPresent()) {
        return here;
      }
      nearest = nearest.or(() -> here);
    }
    return nearest;
  }

  private static Optional<UvConfig> read(Path file) {
    try {
      return Files.isRegularFile(file) ? UvConfig.read(file) : Optional.empty();
    } catch (PyodideSetupException leftForUvToReport) {
      return Optional.empty();
    }
  }

  /** Returns all indexes in the order of their priority, each with its credentials in its URL. */
  List<UvIndex> indexes() {
    return indexes;
  }

  /** Returns the index that replaces the public index. */
  Optional<UvIndex> defaultIndex() {
    return indexes.stream().filter(UvIndex::isDefault).findFirst();
  }

  /** Returns the indexes that are searched before the default index. */
  List<UvIndex> extraIndexes() {
    return indexes.stream().filter(index -> !index.isDefault() && !index.isExplicit()).toList();
  }

  /** Returns the {@code find-links} locations as URLs. */
  List<String> findLinks() {
    return findLinks;
  }

  boolean noIndex() {
    return files.stream().anyMatch(UvConfig::noIndex);
  }

  /**
   * Returns whether the settings influence which versions uv chooses, as constraints, overrides, a
   * cut-off date and extra indexes do.
   */
  boolean steersResolution() {
    return !extraIndexes().isEmpty()
        || Stream.of("CONSTRAINT", "OVERRIDE", "EXCLUDE", "RESOLUTION", "EXCLUDE_NEWER")
            .anyMatch(name -> !variable("UV_" + name).isEmpty())
        || files.stream().anyMatch(UvConfig::limitsVersions);
  }

  boolean setsIndexStrategy() {
    return !variable("UV_INDEX_STRATEGY").isEmpty()
        || files.stream().anyMatch(UvConfig::setsIndexStrategy);
  }

  /**
   * Returns the hosts whose certificates are not verified, each as a host name with an optional
   * port.
   */
  List<String> insecureHosts() {
    return Stream.concat(
            words(variable("UV_INSECURE_HOST")).stream(),
            files.stream().flatMap(config -> config.insecureHosts().stream()))
        .map(host -> host.replaceFirst("^\\w+://", "").replaceFirst("/.*", ""))
        .toList();
  }

  boolean usesKeyring() {
    return variable("UV_KEYRING_PROVIDER").equals("subprocess")
        || files.stream().anyMatch(config -> config.keyringProvider().equals("subprocess"));
  }

  /** Returns a file whose {@code required-version} would make this uv refuse to run. */
  Optional<UvConfig> fileThatRejects(Version uv) {
    return files.stream()
        .filter(config -> !config.requiredVersion().contains(uv.toString()))
        .findFirst();
  }
}
