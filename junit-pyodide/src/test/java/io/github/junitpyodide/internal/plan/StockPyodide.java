package io.github.junitpyodide.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** Runs an unmodified Pyodide on Node, as a second opinion on what this library writes. */
public final class StockPyodide {
  private StockPyodide() {}

  /** Boots from the lockfile, loads packages (with commas between), and gives all output. */
  public static String eval(Path runtime, Path lockfile, String packages, String expression)
      throws IOException, URISyntaxException {
    Path script = Path.of(StockPyodide.class.getResource("stock-pyodide.mjs").toURI());
    Process node =
        new ProcessBuilder(
                "node",
                script.toString(),
                runtime.toString(),
                lockfile.toString(),
                packages,
                expression)
            .redirectErrorStream(true)
            .start();
    return new String(node.getInputStream().readAllBytes(), UTF_8).strip();
  }
}
