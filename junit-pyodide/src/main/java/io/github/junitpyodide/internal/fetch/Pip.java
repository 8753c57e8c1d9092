package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's pip, with the user's index settings. */
public final class Pip {
  private final Cache cache;
  private final Network network;
  private @Nullable List<String> launcher;

  /** Creates the client; pip is sought when it is first needed. */
  public Pip(Cache cache, Network network) {
    this.cache = cache;
    this.network = network;
  }

  /** Downloads the wheel with the given name from the index into an empty directory. */
  public Path download(WheelName wheel, Path directory) throws FetchException {
    try (Progress progress = Progress.start("Fetching " + wheel.fileName() + " with pip")) {
      download(List.of(wheel.project() + "==" + wheel.version()), wheel, directory);
    }
    try (Stream<Path> files = Files.list(directory)) {
      return files.findFirst().orElseThrow(() -> new FetchException("pip saved no file"));
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  /** Downloads wheels, given as requirements or URLs, that all have the tags of {@code like}. */
  void download(List<String> wheels, WheelName like, Path directory) throws FetchException {
    // pip is told the wheel's own tags, so that it prefers this file to the project's others.
    String python = like.pythons().get(like.pythons().size() - 1);
    String version = python.matches("[a-z]+3[0-9]+") ? python.replaceFirst("[a-z]+3", "3.") : "3";
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "download",
                "--quiet",
                "--no-deps",
                "--only-binary=:all:",
                "--ignore-requires-python",
                "--dest=" + directory,
                "--python-version=" + version,
                "--platform=" + like.platforms().get(0),
                "--abi=" + like.abis().get(0),
                "--implementation=" + (python.startsWith("cp") ? "cp" : "py"),
                "--"));
    arguments.addAll(wheels);
    run(arguments);
  }

  /** Whether the index has an sdist of a project, or a wheel for this machine. */
  boolean indexHas(String project) {
    try {
      run(List.of("index", "versions", "--pre", "--ignore-requires-python", "--", project));
      return true;
    } catch (FetchException notListed) {
      return false;
    }
  }

  /** Installs a tool for this machine into a directory. */
  void install(String requirement, Path directory) throws FetchException {
    run(
        List.of(
            "install",
            "--quiet",
            "--only-binary=:all:",
            "--no-user",
            "--target=" + directory,
            requirement));
  }

  /** Its settings, such as {@code index-url}, from its variables and files. */
  Map<String, String> settings() {
    Map<String, String> found = new HashMap<>();
    try {
      List<String> lines = run(List.of("config", "list")).lines().toList();
      for (String section : List.of("global.", "download.", ":env:.")) {
        for (String line : lines) {
          int equals = line.indexOf("='");
          if (line.startsWith(section) && equals > 0 && line.endsWith("'")) {
            found.put(
                line.substring(section.length(), equals),
                line.substring(equals + 2, line.length() - 1)
                    .replace("\\\\", "\0")
                    .replace("\\n", " ")
                    .replace('\0', '\\')
                    .strip());
          }
        }
      }
    } catch (FetchException noPip) {
      // Then there are no settings of pip to pass on.
    }
    return found;
  }

  private String run(List<String> arguments) throws FetchException {
    network.requireOnline();
    List<String> command = new ArrayList<>(launcher());
    command.addAll(arguments);
    Map<String, String> env = new HashMap<>(network.env());
    env.putAll(
        Map.of(
            "PIP_DISABLE_PIP_VERSION_CHECK",
            "1",
            "PIP_NO_INPUT",
            "1",
            "PIP_REQUIRE_VIRTUALENV",
            "0",
            "PYTHONUTF8",
            "1"));
    String uvIndex = env.getOrDefault("UV_DEFAULT_INDEX", env.getOrDefault("UV_INDEX_URL", ""));
    if (uvIndex.startsWith("http")) {
      env.putIfAbsent("PIP_INDEX_URL", uvIndex);
    }
    return Programs.run(command, env, Path.of("").toAbsolutePath(), cache);
  }

  private List<String> launcher() throws FetchException {
    if (launcher == null) {
      launcher = findLauncher();
    }
    return launcher;
  }

  private List<String> findLauncher() throws FetchException {
    for (String name : List.of("pip3", "pip")) {
      Optional<Path> pip = Executables.find(name, network.env());
      if (pip.isPresent()) {
        return List.of(pip.get().toString());
      }
    }
    Optional<Path> uv = Executables.find("uv", network.env());
    if (uv.isPresent()) {
      return List.of(uv.get().toString(), "tool", "run", "--quiet", "--no-python-downloads", "pip");
    }
    for (String name : List.of("py", "python3", "python")) {
      Optional<Path> python = Executables.find(name, network.env());
      if (python.isPresent()) {
        return List.of(python.get().toString(), "-m", "pip");
      }
    }
    throw new FetchException("neither pip, uv nor Python is on the PATH");
  }
}
