package io.github.junitpyodide.internal.fetch;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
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
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
  private final Network network;
  private final Path workingDirectory;
  private final Pip pip;
  private final Path executable;
  private final Map<String, String> env;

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

  /** Finds uv, and installs it if need be. It reads its settings from the working directory. */
  public Uv(Cache cache, Network network, Path workingDirectory) throws FetchException {
    network.requireOnline();
    this.cache = cache;
    this.network = network;
    this.workingDirectory = workingDirectory.toAbsolutePath();
    pip = new Pip(cache, network);
    Optional<Path> own = Executables.find("uv", network.env());
    executable = own.isPresent() ? own.get() : install(cache, pip);
    env = withSettingsOfPip(network.env(), pip.settings());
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

  /**
   * Resolves to wheels only, so that no project's build code runs.
   *
   * @param lists requirements by the option that takes them: {@code constraints} or {@code
   *     overrides}
   * @param links a directory with further wheels to choose from
   */
  public List<Pin> resolve(
      List<String> requirements,
      Map<String, List<String>> lists,
      Path links,
      String python,
      String platform)
      throws FetchException {
    try (Cache.Scratch scratch = cache.scratch()) {
      Path output = scratch.directory().resolve("pylock.toml");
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
                  "--python-platform=" + platform,
                  "--output-file=" + output,
                  "--find-links=" + links.toUri()));
      for (Map.Entry<String, List<String>> list : lists.entrySet()) {
        // As a URL, since uv splits these options at spaces.
        command.add(
            "--"
                + list.getKey()
                + "="
                + Files.write(scratch.directory().resolve(list.getKey() + ".txt"), list.getValue())
                    .toUri());
      }
      command.add(
          Files.write(scratch.directory().resolve("requirements.in"), requirements).toString());
      Map<String, String> variables = new HashMap<>(env);
      // An option would replace the variable's directories, not add to them.
      for (String link :
          Objects.requireNonNullElse(variables.remove("UV_FIND_LINKS"), "").split(",", -1)) {
        if (!link.isBlank()) {
          command.add("--find-links=" + link);
        }
      }
      Programs.run(command, variables, workingDirectory, cache);
      List<Pin> pins = new ArrayList<>();
      for (JsonNode project : new TomlMapper().readTree(output.toFile()).path("packages")) {
        pins.add(pin(project, scratch.directory()));
      }
      return pins;
    } catch (IOException e) {
      throw new FetchException("its answer cannot be read: " + e.getMessage(), e);
    }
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

  /** The wheel behind a link, in the cache and checked against the index's hash. */
  public Path fetch(Link link) throws FetchException {
    Optional<Path> cached =
        link.sha256.isEmpty() ? Optional.empty() : cache.find(link.sha256, link.name.fileName());
    if (cached.isPresent()) {
      return cached.get();
    }
    network.requireOnline();
    try (Cache.Scratch scratch = cache.scratch()) {
      Path file =
          link.address.startsWith("file:")
              ? Files.copy(
                  Path.of(Urls.parse(link.address)),
                  scratch.directory().resolve(link.name.fileName()))
              : pip.download(link.address, link.name, scratch.directory());
      if (!link.sha256.isEmpty() && !Cache.sha256(file).equals(link.sha256)) {
        throw new FetchException(
            link.address
                + " has the sha256 "
                + Cache.sha256(file)
                + ", and the index says "
                + link.sha256);
      }
      return cache.keep(file);
    } catch (IOException | URISyntaxException e) {
      throw new FetchException(link.address + " cannot be copied: " + e, e);
    }
  }
}
