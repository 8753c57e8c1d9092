package io.github.junitpyodide.internal.fetch;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.formats.project.UvConfig.UvIndex;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The user's package indexes. uv resolves and pip downloads, and neither reads the other's
 * settings, so this class passes the settings of both to each. A requirements file overrides uv's
 * settings, which override pip's. Settings that are lists are joined.
 */
public final class Indexes {
  /** Maps settings of pip to the environment variables that give uv the same setting. */
  private static final Map<String, String> VARIABLES =
      Map.of("cert", "SSL_CERT_FILE", "client-cert", "SSL_CLIENT_CERT", "proxy", "ALL_PROXY");

  private final Cache cache;
  private final Network network;
  private final Path workingDirectory;
  private final Path project;
  private final List<IndexOption> options;
  private final UvSettings ofUv;
  private @Nullable Map<String, String> ofPip;

  /**
   * Reads uv's settings; pip is asked for its own when they are first needed.
   *
   * @param project where the search for uv's files starts
   * @param options the index options from requirements files
   */
  public Indexes(
      Cache cache,
      Network network,
      Path workingDirectory,
      Path project,
      List<IndexOption> options) {
    this.cache = cache;
    this.network = network;
    this.workingDirectory = workingDirectory.toAbsolutePath();
    this.project = project.toAbsolutePath();
    this.options = options;
    ofUv = new UvSettings(network.env(), this.workingDirectory, this.project);
  }

  Cache cache() {
    return cache;
  }

  Network network() {
    return network;
  }

  Path workingDirectory() {
    return workingDirectory;
  }

  /** Returns pip's settings. Only the first call runs pip. */
  synchronized Map<String, String> pipSettings() {
    if (ofPip == null) {
      ofPip = pipWith(Map.of()).settings();
    }
    return ofPip;
  }

  private String pipSetting(String name) {
    return pipSettings().getOrDefault(name, "");
  }

  /** Returns whether the user has told uv which versions to choose, or which index to prefer. */
  public boolean steerUv() {
    return ofUv.steersResolution();
  }

  private List<String> option(String name) {
    return options.stream()
        .filter(option -> option.name().equals("--" + name))
        .map(IndexOption::value)
        .toList();
  }

  private boolean isOn(String name) {
    return !option(name).isEmpty() || IndexSettings.isTrue(pipSetting(name));
  }

  private List<String> pipPlaces(String setting) {
    String home = network.env().getOrDefault("HOME", System.getProperty("user.home"));
    return UvSettings.words(pipSetting(setting)).stream()
        .map(place -> place.startsWith("~/") ? home + place.substring(1) : place)
        // pip skips a missing directory, but uv would fail on it.
        .filter(
            place ->
                place.contains(":/")
                    || (new File(place).isAbsolute()
                            ? new File(place)
                            : new File(workingDirectory.toFile(), place))
                        .exists())
        .map(place -> IndexUrls.absolute(place, workingDirectory))
        .toList();
  }

  private Optional<String> defaultIndex() {
    return option("index-url").stream()
        .reduce((first, last) -> last)
        .or(() -> ofUv.defaultIndex().map(UvIndex::url))
        .or(() -> pipPlaces("index-url").stream().findFirst());
  }

  private List<String> extraIndexesOfPip() {
    return concat(option("extra-index-url"), pipPlaces("extra-index-url"));
  }

  private List<String> findLinks() {
    return concat(option("find-links"), concat(ofUv.findLinks(), pipPlaces("find-links")));
  }

  boolean noIndex() {
    return ofUv.noIndex() || isOn("no-index");
  }

  /** Returns the URL of every index and every {@code find-links} location, with credentials. */
  List<String> places() {
    return Stream.of(
            defaultIndex().stream().toList(),
            urls(ofUv.indexes()),
            extraIndexesOfPip(),
            findLinks(),
            pipPlaces("index-url"))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /**
   * Returns the environment for uv. URLs are passed in variables, because they may hold credentials
   * and other users of a machine can read a command line.
   */
  Map<String, String> uvVariables(Version uv, List<Path> moreLinks) {
    Map<String, String> env = new HashMap<>(network.env());
    boolean skipsFiles = ofUv.fileThatRejects(uv).isPresent();
    if (skipsFiles) {
      env.remove("UV_CONFIG_FILE");
      env.put("UV_NO_CONFIG", "1");
      putList(env, "UV_INDEX", urls(ofUv.extraIndexes()));
    }
    if (skipsFiles || ofUv.defaultIndex().isEmpty() || !option("index-url").isEmpty()) {
      env.remove("UV_INDEX_URL");
      putList(env, "UV_DEFAULT_INDEX", defaultIndex().stream().toList());
    }
    putList(
        env,
        "UV_EXTRA_INDEX_URL",
        concat(UvSettings.words(env.getOrDefault("UV_EXTRA_INDEX_URL", "")), extraIndexesOfPip()));
    List<String> links = new ArrayList<>(findLinks());
    moreLinks.forEach(link -> links.add(IndexUrls.absolute(link.toString(), workingDirectory)));
    putList(env, "UV_FIND_LINKS", links, ",");
    putList(env, "UV_INSECURE_HOST", insecureHosts());
    VARIABLES.forEach(
        (setting, variable) -> {
          if (!pipSetting(setting).isEmpty()) {
            env.putIfAbsent(variable, pipSetting(setting));
          }
        });
    if (pipSetting("keyring-provider").equals("subprocess")) {
      env.putIfAbsent("UV_KEYRING_PROVIDER", "subprocess");
    }
    if (isOn("pre")) {
      env.putIfAbsent("UV_PRERELEASE", "allow");
    }
    return env;
  }

  /** Returns the options of {@code uv pip compile}. */
  List<String> uvOptions(Version uv) {
    ofUv.fileThatRejects(uv)
        .ifPresent(
            config ->
                network
                    .progress()
                    .sayOnce(
                        "Warning: %s requires uv %s, and Pyodide's wheels are resolved with %s. Of uv's configuration files, only the indexes are used."
                            .formatted(config.file(), config.requiredVersion(), uv)));
    List<String> arguments = new ArrayList<>(List.of("--project=" + project));
    if (noIndex()) {
      arguments.add("--no-index");
    }
    // pip takes the best version of all indexes. uv stops at the first index that has a project,
    // which keeps public packages from replacing private ones, so its strategy is kept if the user
    // has configured extra indexes for uv.
    if (!extraIndexesOfPip().isEmpty()
        && ofUv.extraIndexes().isEmpty()
        && !ofUv.setsIndexStrategy()) {
      arguments.add("--index-strategy=unsafe-best-match");
    }
    return arguments;
  }

  private List<String> insecureHosts() {
    return concat(ofUv.insecureHosts(), UvSettings.words(pipSetting("trusted-host")));
  }

  /** Returns a pip that searches the same indexes as uv. */
  Pip pip() {
    Map<String, String> env = new HashMap<>();
    // Reading pip's settings starts a process, so it is skipped if nothing is added to them.
    if (!options.isEmpty() || !ofUv.indexes().isEmpty() || !ofUv.findLinks().isEmpty()) {
      List<UvIndex> flat = ofUv.indexes().stream().filter(UvIndex::isFlat).toList();
      List<String> extra = new ArrayList<>(concat(urls(ofUv.indexes()), extraIndexesOfPip()));
      extra.removeAll(urls(flat));
      putList(env, "PIP_INDEX_URL", defaultIndex().stream().toList());
      putList(env, "PIP_EXTRA_INDEX_URL", extra);
      putList(env, "PIP_FIND_LINKS", concat(findLinks(), urls(flat)));
    }
    if (ofUv.noIndex() || !option("no-index").isEmpty()) {
      env.put("PIP_NO_INDEX", "1");
    }
    return pipWithUvConnection(env);
  }

  /**
   * Returns a pip for installing uv. It uses uv's default index only if pip has no index
   * configured.
   */
  Pip pipForTools() {
    Map<String, String> env = new HashMap<>();
    if (ofUv.defaultIndex().isPresent() && pipSetting("index-url").isEmpty()) {
      env.put("PIP_INDEX_URL", ofUv.defaultIndex().get().url());
    }
    return pipWithUvConnection(env);
  }

  /** Returns a pip with these variables, and with uv's trusted hosts, keyring and certificates. */
  private Pip pipWithUvConnection(Map<String, String> env) {
    if (!ofUv.insecureHosts().isEmpty()) {
      putList(env, "PIP_TRUSTED_HOST", insecureHosts());
    }
    if (ofUv.usesKeyring()) {
      env.put("PIP_KEYRING_PROVIDER", "subprocess");
    }
    for (String setting : List.of("cert", "client-cert")) {
      String value = network.env().getOrDefault(VARIABLES.get(setting), "");
      String variable = "PIP_" + setting.toUpperCase(Locale.ROOT).replace('-', '_');
      if (new File(value).isFile()
          && !network.env().containsKey(variable)
          && pipSetting(setting).isEmpty()) {
        env.put(variable, value);
      }
    }
    return pipWith(env);
  }

  private Pip pipWith(Map<String, String> variables) {
    Map<String, String> env = new HashMap<>(network.env());
    env.putAll(variables);
    return new Pip(
        cache,
        new Network(network.offline(), network.cdnUrl(), env, network.progress()),
        workingDirectory);
  }

  private static void putList(Map<String, String> env, String name, List<String> values) {
    putList(env, name, values, " ");
  }

  private static void putList(
      Map<String, String> env, String name, List<String> values, String separator) {
    if (!values.isEmpty()) {
      env.put(
          name, values.stream().map(each -> each.replace(" ", "%20")).collect(joining(separator)));
    }
  }

  private static List<String> urls(List<UvIndex> indexes) {
    return indexes.stream().map(UvIndex::url).toList();
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }
}
