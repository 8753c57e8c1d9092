package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.support.Downloads;
import io.github.junitpyodide.internal.support.Executables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Fetches a Pyodide runtime with the user's npm, and so from the registry that they have set. */
final class Npm {
  private static final String DESTINATION = "npm_config_pack_destination";

  /** The paths of npm relative to Node's executable: first on Windows, then on other systems. */
  private static final List<String> BESIDE_NODE =
      List.of("node_modules/npm/bin/npm-cli.js", "../lib/node_modules/npm/bin/npm-cli.js");

  private final Cache cache;
  private final Network network;
  private final Path project;
  private final String node;

  /**
   * Creates an instance. The npm executable is not looked up until a fetch needs it.
   *
   * @param project where npm runs, so that it finds the project's {@code .npmrc}
   * @param node the name or path of Node's executable
   */
  Npm(Cache cache, Network network, Path project, String node) {
    this.cache = cache;
    this.network = network;
    this.project = project;
    this.node = node;
  }

  /**
   * Returns the npm package of a release, such as {@code pyodide@315.0.0-alpha.2} for 315.0.0a2.
   */
  static String packageOf(String version) {
    return "pyodide@" + spelling(version);
  }

  private static String spelling(String version) {
    return version
        .replaceFirst("(?<=\\d)a(?=\\d)", "-alpha.")
        .replaceFirst("(?<=\\d)b(?=\\d)", "-beta.")
        .replaceFirst("(?<=\\d)rc(?=\\d)", "-rc.");
  }

  /** Writes a release's runtime into an empty directory. */
  void fetch(String version, Path directory) throws FetchException {
    List<String> arguments =
        List.of(
            "pack",
            packageOf(version),
            "--ignore-scripts",
            "--no-dry-run",
            "--no-update-notifier",
            "--loglevel=error");
    try (Cache.Scratch scratch = cache.scratch();
        Downloads.Transfer progress =
            network.progress().downloads().start("Pyodide " + version + " with npm")) {
      // As a variable, the path does not pass through the shell that runs npm.cmd on Windows.
      Map<String, String> env = new HashMap<>(network.env());
      env.keySet().removeIf(DESTINATION::equalsIgnoreCase);
      env.put(DESTINATION, scratch.directory().toString());
      run(arguments, env);
      Set<String> wanted = new HashSet<>(RuntimeDirectory.files(RuntimeDirectory.GLUE));
      wanted.addAll(List.of(RuntimeDirectory.GLUE_MODULE, "package.json"));
      Archive.open(scratch.directory().resolve("pyodide-" + spelling(version) + ".tgz"))
          .read(
              name -> wanted.contains(name.replaceFirst("^package/", "")),
              (name, content) ->
                  Files.copy(content, directory.resolve(name.replaceFirst("^package/", ""))));
    } catch (PyodideSetupException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      throw new FetchException(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Runs the {@code npm} on the {@code PATH} if it starts, or else the one that came with Node.
   * Where Node comes from a wheel, which cannot hold a link, {@code bin/npm} is a copy that does
   * not run.
   */
  private void run(List<String> arguments, Map<String, String> env) throws FetchException {
    Optional<List<String>> onPath =
        Executables.find("npm", network.env()).map(file -> List.of(file.toString()));
    Optional<List<String>> bundled =
        Executables.find(node, network.env()).flatMap(Npm::bundledWith);
    List<String> first =
        onPath.or(() -> bundled).orElseThrow(() -> new FetchException("npm is not on the PATH"));
    try {
      run(first, arguments, env);
    } catch (FetchException e) {
      if (onPath.isEmpty() || bundled.isEmpty() || starts(first.get(0))) {
        throw e;
      }
      run(bundled.get(), arguments, env);
    }
  }

  private void run(List<String> npm, List<String> arguments, Map<String, String> env)
      throws FetchException {
    List<String> command = new ArrayList<>(npm);
    command.addAll(arguments);
    Programs.run(command, env, project, cache);
  }

  private boolean starts(String npm) {
    try {
      Programs.run(List.of(npm, "--version"), network.env(), project, cache);
      return true;
    } catch (FetchException e) {
      return false;
    }
  }

  private static Optional<List<String>> bundledWith(Path node) {
    try {
      Path real = node.toRealPath();
      return BESIDE_NODE.stream()
          .map(real::resolveSibling)
          .filter(Files::isRegularFile)
          .findFirst()
          .map(script -> List.of(real.toString(), script.toString()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
