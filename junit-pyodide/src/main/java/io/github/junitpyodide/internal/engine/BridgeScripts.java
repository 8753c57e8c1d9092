package io.github.junitpyodide.internal.engine;

import io.github.junitpyodide.internal.support.Resources;
import java.util.HashMap;
import java.util.Map;

/** The JavaScript that every engine runs. */
public final class BridgeScripts {
  /** An expression that starts the bridge from the text of its modules. */
  public static final String LOADER = Resources.text("guest/js/loader.js");

  /** The text of each module, by its file name. */
  public static final Map<String, String> MODULES =
      read(
          "bridge",
          "channel",
          "console",
          "crashes",
          "customization",
          "files",
          "libraries",
          "protocol",
          "portable",
          "python",
          "snapshots",
          "streams",
          "switching",
          "tree");

  private BridgeScripts() {}

  private static Map<String, String> read(String... names) {
    Map<String, String> sources = new HashMap<>();
    for (String name : names) {
      sources.put(name + ".js", Resources.text("guest/js/" + name + ".js"));
    }
    return Map.copyOf(sources);
  }
}
