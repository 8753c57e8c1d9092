package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.support.Executables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The user's pip, with the user's index settings. */
final class Pip {
  private final Cache cache;
  private final Network network;
  private final Path workingDirectory;

  Pip(Cache cache, Network network, Path workingDirectory) {
    this.cache = cache;
    this.network = network;
    this.workingDirectory = workingDirectory;
  }

  /**
   * Downloads wheels by their URLs. The URLs may hold secrets, so they are passed in environment
   * variables.
   */
  void downloadUrls(List<String> urls, Target target, Path directory) throws FetchException {
    Map<String, String> variables = new LinkedHashMap<>();
    for (String url : urls) {
      variables.put("JUNIT_PYODIDE_URL_" + variables.size(), url.replaceAll("\\s", "%20"));
    }
    List<String> lines = variables.keySet().stream().map(name -> "${" + name + "}").toList();
    download(lines, variables, target, directory);
  }

  /**
   * Downloads the wheels that the lines of a requirements file name, without their dependencies.
   */
  void download(List<String> lines, Map<String, String> variables, Target target, Path directory)
      throws FetchException {
    try (Cache.Scratch scratch = cache.scratch()) {
      List<String> arguments =
          new ArrayList<>(
              List.of(
                  "download",
                  "--quiet",
                  "--no-deps",
                  "--only-binary=:all:",
                  "--ignore-requires-python",
                  "--dest=" + directory,
                  "--python-version=" + target.pythonSeries(),
                  "--implementation=cp",
                  "--abi=cp" + target.pythonSeries().replace(".", ""),
                  "--requirement=" + Files.write(scratch.directory().resolve("wheels"), lines)));
      target.platforms().forEach(platform -> arguments.add("--platform=" + platform));
      run(arguments, variables);
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  /** Returns whether the index has an sdist of a project, or a wheel for this machine. */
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
            "--no-deps",
            "--no-compile",
            "--target=" + directory,
            requirement));
  }

  /**
   * Returns pip's settings, such as {@code index-url}, from its variables and configuration files.
   */
  Map<String, String> settings() {
    Map<String, String> found = new HashMap<>();
    try {
      List<String> lines =
          run(List.of("config", "list"), Map.of("PIP_QUIET", "0")).lines().toList();
      for (String section : List.of("global.", "install.", "download.", ":env:.")) {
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
      // Ignored: if pip does not run, it has no settings to pass on.
    }
    return found;
  }

  private String run(List<String> arguments) throws FetchException {
    return run(arguments, Map.of());
  }

  private String run(List<String> arguments, Map<String, String> variables) throws FetchException {
    network.requireOnline();
    List<String> command = new ArrayList<>(launcher());
    if (command.isEmpty()) {
      throw new FetchException("neither pip, uv nor Python is on the PATH");
    }
    command.addAll(arguments);
    Map<String, String> env = new HashMap<>(network.env());
    env.putAll(variables);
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
    return Programs.run(command, env, workingDirectory, cache);
  }

  boolean isAvailable() {
    return !launcher().isEmpty();
  }

  /** Returns the command that starts pip, or an empty list if none is found. */
  private List<String> launcher() {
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
    return List.of();
  }
}
