package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A package index on the loopback address, and the variables that point pip at it. */
public final class TestIndex implements AutoCloseable {
  private final LoopbackServer server = new LoopbackServer();
  private final Map<String, String> pages = new HashMap<>();

  public LoopbackServer server() {
    return server;
  }

  public String url() {
    return server.url("/simple/");
  }

  public void publish(Path wheel) throws IOException {
    String name = wheel.getFileName().toString();
    String project = WheelName.parse(name).project();
    server.serve("/files/" + name, Files.readAllBytes(wheel));
    String link =
        "<a href=\"/files/" + name + "#sha256=" + Hashes.sha256(wheel) + "\">" + name + "</a>";
    server.serve(
        "/simple/" + project + "/", pages.merge(project, link, String::concat).getBytes(UTF_8));
  }

  /** Returns the variables of this process, with uv on the {@code PATH}. */
  public static Map<String, String> withUv() {
    Cache shared = new Cache(null);
    Path here = Path.of("");
    Path uv;
    try {
      uv =
          UvProgram.install(
              new Indexes(
                  shared,
                  new Network(false, null, System.getenv(), new Progress()),
                  here,
                  here,
                  List.of()));
    } catch (FetchException e) {
      throw new AssertionError("The tests need uv", e);
    }
    Map<String, String> env = new HashMap<>(System.getenv());
    env.keySet().removeIf(name -> name.equalsIgnoreCase("PATH"));
    env.put("PATH", uv.getParent() + File.pathSeparator + System.getenv("PATH"));
    return env;
  }

  /** Returns variables that name this index to pip but not to uv, as on most machines. */
  public Map<String, String> env() {
    Map<String, String> env = withUv();
    env.keySet().removeIf(name -> name.startsWith("PIP_") || name.startsWith("UV_"));
    env.putAll(
        Map.of(
            "PIP_INDEX_URL",
            url(),
            "PIP_NO_CACHE_DIR",
            "1",
            "UV_NO_CACHE",
            "1",
            "UV_NO_CONFIG",
            "1"));
    env.put("PIP_CONFIG_FILE", File.separatorChar == '\\' ? "nul" : "/dev/null");
    return env;
  }

  @Override
  public void close() {
    server.close();
  }
}
