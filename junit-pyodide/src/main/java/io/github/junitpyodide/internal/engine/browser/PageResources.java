package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.BridgeScripts;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The scripts and files that the JVM's server offers to a browser, and their URLs.
 *
 * @param origin the scheme, host and port at which the browser reaches the server
 */
record PageResources(PageServer server, String origin) {
  private static final List<String> SCRIPTS =
      List.of(
          "code.mjs",
          "held-callbacks.mjs",
          "host.mjs",
          "main-thread.mjs",
          "page.html",
          "page.mjs",
          "polled-inbox.mjs",
          "shared-inbox.mjs",
          "worker.mjs",
          "workers.mjs");
  private static final List<String> RUNTIME_FILES =
      List.of(
          "pyodide-lock.json",
          "pyodide.asm.js",
          "pyodide.asm.mjs",
          "pyodide.asm.wasm",
          "pyodide.mjs",
          "python_stdlib.zip");
  private static final Map<InetSocketAddress, PageServer> SERVERS = new ConcurrentHashMap<>();

  /**
   * Returns the resources for a browser, and starts their server if necessary. For a local browser,
   * the server listens on loopback. For a Grid, it listens by default on the local address that has
   * a route to the Grid.
   */
  static PageResources of(BrowserSettings.@Nullable Grid grid) {
    InetSocketAddress listen =
        grid == null ? new InetSocketAddress(InetAddress.getLoopbackAddress(), 0) : listen(grid);
    PageServer server = SERVERS.computeIfAbsent(listen, PageResources::start);
    InetSocketAddress callback = grid == null ? null : grid.callback();
    String host =
        callback != null
            ? callback.getHostString()
            : (grid != null && listen.getAddress().isAnyLocalAddress()
                    ? addressTowards(grid)
                    : listen.getAddress())
                .getHostAddress();
    int port = callback != null && callback.getPort() != 0 ? callback.getPort() : server.port();
    return new PageResources(
        server, "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port);
  }

  private static InetSocketAddress listen(BrowserSettings.Grid grid) {
    InetSocketAddress named = grid.listen();
    return named == null
        ? new InetSocketAddress(addressTowards(grid), 0)
        : new InetSocketAddress(named.getHostString(), named.getPort());
  }

  /**
   * Returns the local address that has a route to the Grid. Connecting a datagram socket looks up
   * that route without sending anything.
   */
  private static InetAddress addressTowards(BrowserSettings.Grid grid) {
    try (DatagramSocket socket = new DatagramSocket(null)) {
      InetAddress target = InetAddress.getByName(grid.url().getHost());
      if (target.isLoopbackAddress()) {
        return InetAddress.getLoopbackAddress();
      }
      socket.connect(new InetSocketAddress(target, 9));
      // Some systems report only the wildcard address for a connected datagram socket.
      return socket.getLocalAddress().isAnyLocalAddress()
          ? InetAddress.getLocalHost()
          : socket.getLocalAddress();
    } catch (IOException e) {
      throw GridBrowser.unreachable(grid, e.toString());
    }
  }

  private static PageServer start(InetSocketAddress address) {
    PageServer server;
    try {
      server = new PageServer(address);
    } catch (IOException e) {
      throw new PyodideSetupException(
          "The server for the browser cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + ": "
              + e.getMessage()
              + ". For a Grid, junit.pyodide.selenium.listen must be an address of this machine,"
              + " with a free port or none.",
          e);
    }
    SCRIPTS.forEach(name -> server.serve(name, Resources.bytes("engine/browser/" + name)));
    server.serve(
        "bridge.json",
        Json.write(Map.of("loader", BridgeScripts.LOADER, "modules", BridgeScripts.MODULES)));
    return server;
  }

  String url(String location) {
    return origin + server.root() + location;
  }

  /** Removes the server's secret token from a text that may be logged. */
  String redact(String text) {
    return text.replace(server.root(), "/");
  }

  /**
   * Serves the files that Pyodide needs to boot, but no other file of their directory. Returns the
   * location of the directory on the server.
   */
  String publish(RuntimeDirectory distribution) {
    String directory = "runtimes/" + distribution.fingerprint().substring(0, 16) + "/";
    RUNTIME_FILES.forEach(
        name -> server.serve(directory + name, distribution.directory().resolve(name)));
    return directory;
  }

  /**
   * Serves a file and returns its location. The location changes whenever the file is modified,
   * because browsers cache the response.
   */
  String publish(Path file) {
    String version = file.toAbsolutePath() + "\0" + file.toFile().lastModified();
    String location = "files/" + Hashes.sha256(version).substring(0, 16);
    server.serve(location, file);
    return location;
  }
}
