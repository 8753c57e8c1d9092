package io.github.junitpyodide.internal.fetch;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Urls;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Resolves requirements with uv: the one on the {@code PATH}, or else one in the cache. */
public final class Uv {
  private static final String VERSION = "0.13.15";
  private static final Map<String, String> PIP_SETTINGS =
      Map.of(
          "index-url",
          "UV_DEFAULT_INDEX",
          "extra-index-url",
          "UV_EXTRA_INDEX_URL",
          "find-links",
          "UV_FIND_LINKS",
          "trusted-host",
          "UV_INSECURE_HOST",
          "cert",
          "SSL_CERT_FILE");

  private final Cache cache;

  private final Path workingDirectory;
  private final Pip pip;
  private final Path executable;
  private final Map<String, String> env;
  private final List<String> findLinks = new ArrayList<>();
  private final Set<String> switches = new LinkedHashSet<>();

  /**
   * A project's version, and those of its wheels that fit.
   *
   * @param project the canonical name
   */
  public record Pin(String project, String version, List<Link> wheels) {}

  /**
   * Where a wheel is.
   *
   * @param address a URL, which may be a {@code file:} one
   * @param sha256 "" if the index gives none
   */
  public record Link(WheelName name, String address, String sha256) {}

  /**
   * What to resolve.
   *
   * @param overrides requirements that replace those of any package on the same project
   * @param preferred versions to use wherever they fit, by canonical name
   * @param links a directory with further wheels to choose from
   * @param python the guest's full version
   */
  public record CompileInput(
      List<String> requirements,
      List<String> constraints,
      List<String> overrides,
      Map<String, Version> preferred,
      Path links,
      String python) {}

  /**
   * Finds uv, and installs it if need be. It reads its settings from the working directory.
   *
   * @param options those of requirements files, which win over the user's settings as in pip
   */
  public Uv(Cache cache, Network network, Path workingDirectory, List<IndexOption> options)
      throws FetchException {
    network.requireOnline();
    this.cache = cache;

    this.workingDirectory = workingDirectory.toAbsolutePath();
    Pip plainPip = new Pip(cache, network);
    Optional<Path> own = Executables.find("uv", network.env());
    executable = own.isPresent() ? own.get() : install(cache, plainPip);
    Map<String, String> settings = plainPip.settings();
    env = withSettingsOfPip(network.env(), settings);
    // An option would replace the variable's directories, not add to them.
    Stream.of(Objects.requireNonNullElse(env.remove("UV_FIND_LINKS"), "").split(",", -1))
        .filter(link -> !link.isBlank())
        .forEach(findLinks::add);
    if (settings.getOrDefault("no-index", "").matches("(?i)1|true|yes|on")) {
      switches.add("--no-index");
    }
    // pip downloads what uv has chosen, and takes credentials from its own index URLs.
    Map<String, String> pipEnv = new HashMap<>(network.env());
    for (IndexOption option : options) {
      switch (option.name()) {
        case "--index-url" -> {
          env.remove("UV_INDEX_URL");
          env.put("UV_DEFAULT_INDEX", option.value());
          pipEnv.put("PIP_INDEX_URL", option.value());
        }
        case "--extra-index-url" ->
            pipEnv.put(
                "PIP_EXTRA_INDEX_URL",
                env.merge(
                    "UV_EXTRA_INDEX_URL", option.value(), (first, next) -> first + " " + next));
        case "--find-links" -> findLinks.add(option.value());
        case "--pre" -> switches.add("--prerelease=allow");
        default -> switches.add(option.name());
      }
    }
    pip = new Pip(cache, new Network(false, network.cdnUrl(), pipEnv));
  }

  static Path install(Cache cache, Pip pip) throws FetchException {
    Path place = cache.directory().resolve("tools").resolve("uv-" + VERSION);
    if (findIn(place).isEmpty()) {
      try (Progress progress =
              Progress.start("Installing uv " + VERSION + " into the cache with pip");
          Cache.Scratch scratch = cache.scratch()) {
        Path directory = scratch.directory().resolve("uv");
        pip.install("uv==" + VERSION, directory);
        cache.keepDirectory(directory, place, candidate -> findIn(candidate).isPresent());
      } catch (FetchException e) {
        throw new FetchException(
            "uv is not on the PATH, and pip could not install it: " + e.getMessage(), e);
      }
    }
    return findIn(place).orElseThrow(() -> new FetchException("pip put no uv into " + place));
  }

  private static Optional<Path> findIn(Path directory) {
    return Stream.of("bin/uv", "bin/uv.exe", "Scripts/uv.exe")
        .map(directory::resolve)
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** uv does not read pip's settings, and those are the only ones that most people have. */
  private static Map<String, String> withSettingsOfPip(
      Map<String, String> own, Map<String, String> ofPip) {
    Map<String, String> env = new HashMap<>(own);
    PIP_SETTINGS.forEach(
        (setting, variable) -> {
          String value = ofPip.get(setting);
          if (setting.equals("find-links") && value != null) {
            // pip passes over a directory that is not there, and uv fails.
            value =
                Stream.of(value.split("\\s+", -1))
                    .filter(link -> link.contains("://") || new File(link).exists())
                    .collect(joining(","));
          }
          if (value != null
              && !value.isEmpty()
              && !(setting.equals("index-url") && own.containsKey("UV_INDEX_URL"))) {
            env.putIfAbsent(variable, value);
          }
        });
    return env;
  }

  /**
   * What uv calls the guest's platform. It has no name for 0.25's, where only pure wheels are
   * found.
   */
  public static String platformOf(Target target) {
    String abi = Objects.requireNonNullElse(target.abi(), "2024_0");
    return abi.equals("2024_0") || abi.equals("2025_0")
        ? "wasm32-pyodide" + abi.substring(0, 4)
        : "wasm32-pyemscripten_" + abi;
  }

  /** Resolves to wheels only, so that no project's build code runs. */
  public List<Pin> resolve(CompileInput request, String platform) throws FetchException {
    try (Cache.Scratch scratch = cache.scratch()) {
      // uv prefers the versions that its output file holds already.
      Path output =
          Files.writeString(scratch.directory().resolve("pylock.toml"), pylock(request.preferred));
      List<String> command = compile(request.python, platform);
      command.add("--output-file=" + output);
      command.add("--find-links=" + request.links.toUri());
      // As URLs, since uv splits these options at spaces.
      command.add(
          "--constraints="
              + Files.write(scratch.directory().resolve("constraints.txt"), request.constraints)
                  .toUri());
      command.add(
          "--overrides="
              + Files.write(scratch.directory().resolve("overrides.txt"), request.overrides)
                  .toUri());
      command.add(
          Files.write(scratch.directory().resolve("requirements.in"), request.requirements)
              .toString());
      Programs.run(command, env, workingDirectory, cache);
      List<Pin> pins = new ArrayList<>();
      for (JsonNode project : new TomlMapper().readTree(output.toFile()).path("packages")) {
        pins.add(pin(project, scratch.directory()));
      }
      return pins;
    } catch (IOException e) {
      throw new FetchException("its answer cannot be read: " + e.getMessage(), e);
    }
  }

  /** Whether resolving failed since no versions fit, and not for want of a network, say. */
  public static boolean foundNoSolution(FetchException failure) {
    return failure.exitStatus == 1;
  }

  /** Whether the index lists a project at all, even with no wheel for the guest. */
  public boolean indexHas(String project, String python) {
    try (Cache.Scratch scratch = cache.scratch()) {
      List<String> command = compile(python, "linux");
      command.add("--no-deps");
      command.add(
          Files.writeString(scratch.directory().resolve("requirements.in"), project).toString());
      Programs.run(command, env, workingDirectory, cache);
      return true;
    } catch (FetchException noWheelForLinux) {
      return !switches.contains("--no-index") && pip.indexHas(project);
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  private List<String> compile(String python, String platform) {
    List<String> command =
        new ArrayList<>(
            List.of(
                executable.toString(),
                "pip",
                "compile",
                "--quiet",
                "--color=never",
                "--no-python-downloads",
                "--only-binary=:all:",
                "--python-version=" + python,
                "--python-platform=" + platform));
    command.addAll(switches);
    findLinks.forEach(link -> command.add("--find-links=" + link));
    return command;
  }

  private static String pylock(Map<String, Version> versions) {
    StringBuilder text =
        new StringBuilder("lock-version = '1.0'\ncreated-by = 'junit-pyodide'\npackages = [\n");
    versions.forEach(
        (project, version) ->
            text.append("{name = '%s', version = '%s'},\n".formatted(project, version)));
    return text.append("]\n").toString();
  }

  private static Pin pin(JsonNode project, Path base) {
    List<JsonNode> files = new ArrayList<>();
    project.path("wheels").forEach(files::add);
    files.add(project.path("archive"));
    List<Link> wheels = new ArrayList<>();
    for (JsonNode file : files) {
      String address =
          file.has("path")
              ? base.resolve(file.path("path").asText()).normalize().toUri().toString()
              : file.path("url").asText();
      String path = Urls.decode(address.split("[?#]", -1)[0]);
      String name = file.path("name").asText(path.substring(path.lastIndexOf('/') + 1));
      if (name.endsWith(".whl")) {
        wheels.add(
            new Link(WheelName.parse(name), address, file.path("hashes").path("sha256").asText()));
      }
    }
    return new Pin(
        ProjectNames.canonical(project.path("name").asText()),
        project.path("version").asText(),
        wheels);
  }

  /** The local files among the links, and the local directories in which uv has looked. */
  public List<Path> localSources(List<Link> links) throws FetchException {
    List<String> places = new ArrayList<>(findLinks);
    for (String variable : List.of("UV_DEFAULT_INDEX", "UV_INDEX_URL", "UV_EXTRA_INDEX_URL")) {
      places.addAll(List.of(env.getOrDefault(variable, "").split(" ", -1)));
    }
    links.forEach(link -> places.add(link.address));
    List<Path> sources = new ArrayList<>();
    for (String place : places) {
      if (place.startsWith("file:")) {
        sources.add(pathOf(place));
      } else if (!place.isEmpty() && !place.contains("://")) {
        sources.add(workingDirectory.resolve(place));
      }
    }
    return sources;
  }

  private static Path pathOf(String fileUrl) throws FetchException {
    try {
      // uv leaves brackets in a path as they are, which Java refuses.
      return Path.of(Urls.parse(fileUrl.split("#", 2)[0].replace("[", "%5B").replace("]", "%5D")));
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new FetchException(fileUrl + " is not a valid file: URL: " + e.getMessage(), e);
    }
  }

  /** The wheels behind the links, in the cache and checked against the index's hashes. */
  public List<Path> fetch(List<Link> links) throws FetchException {
    List<Path> files = new ArrayList<>();
    // Starting pip takes longer than most downloads, so it starts once for each set of tags.
    Map<String, List<Link>> remoteByTags = new TreeMap<>();
    try (Cache.Scratch scratch = cache.scratch()) {
      for (Link link : links) {
        Optional<Path> cached =
            link.sha256.isEmpty()
                ? Optional.empty()
                : cache.find(link.sha256, link.name.fileName());
        if (link.address.startsWith("file:")) {
          Path copy = scratch.directory().resolve(link.name.fileName());
          files.add(keep(link, Files.copy(pathOf(link.address), copy)));
        } else if (cached.isPresent()) {
          files.add(cached.get());
        } else {
          remoteByTags.computeIfAbsent(link.name.tags(), tags -> new ArrayList<>()).add(link);
        }
      }
      for (List<Link> batch : remoteByTags.values()) {
        String names = batch.stream().map(link -> link.name.fileName()).collect(joining(", "));
        try (Progress progress = Progress.start("Fetching " + names + " with pip")) {
          pip.download(
              batch.stream().map(Link::address).toList(), batch.get(0).name, scratch.directory());
        }
        for (Link link : batch) {
          files.add(keep(link, scratch.directory().resolve(link.name.fileName())));
        }
      }
    } catch (IOException e) {
      throw new FetchException("a wheel cannot be copied: " + e, e);
    }
    return files;
  }

  private Path keep(Link link, Path file) throws FetchException {
    if (!Files.isRegularFile(file)) {
      throw new FetchException("pip did not save " + link.address + " as " + file.getFileName());
    }
    if (!link.sha256.isEmpty() && !Cache.sha256(file).equals(link.sha256)) {
      throw new FetchException(
          "%s has the sha256 %s, and the index says %s"
              .formatted(link.address, Cache.sha256(file), link.sha256));
    }
    return cache.keep(file);
  }
}
