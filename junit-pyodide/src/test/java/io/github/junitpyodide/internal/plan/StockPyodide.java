package io.github.junitpyodide.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs an unmodified Pyodide on Node, as a second opinion on what this library writes. */
public final class StockPyodide {
  private StockPyodide() {}

  /** Boots from the lockfile, loads packages (with commas between), and returns all output. */
  public static String eval(Path runtime, Path lockfile, String packages, String expression)
      throws IOException, URISyntaxException {
    return run("stock-pyodide.mjs", runtime.toString(), lockfile.toString(), packages, expression);
  }

  /** Loads each package by itself, and returns the lines that stock-load-each.mjs describes. */
  static List<String> loadEach(Path runtime, Path lockfile, List<String> packages)
      throws IOException, URISyntaxException {
    return run(
            "stock-load-each.mjs",
            runtime.toString(),
            lockfile.toString(),
            String.join(",", packages))
        .lines()
        .filter(line -> !line.startsWith("Failed to load dynlib"))
        .toList();
  }

  private static String run(String script, String... arguments)
      throws IOException, URISyntaxException {
    List<String> command = new ArrayList<>();
    command.add("node");
    command.add(Path.of(StockPyodide.class.getResource(script).toURI()).toString());
    command.addAll(List.of(arguments));
    Process node = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(node.getInputStream().readAllBytes(), UTF_8).strip();
  }
}
