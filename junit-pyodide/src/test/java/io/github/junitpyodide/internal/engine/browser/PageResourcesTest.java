package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server gives out this run's files alone, and only for this run's token. */
class PageResourcesTest {
  private final PageResources site = PageResources.of(null);

  /** Sends the request through a bare socket, because an HTTP client would normalize the path. */
  private String get(String path) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), site.server().port())) {
      socket.getOutputStream().write(("GET " + path + " HTTP/1.1\r\n\r\n").getBytes(UTF_8));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void thePageIsCrossOriginIsolatedAndOnLoopback() throws IOException {
    assertThat(InetAddress.getByName(URI.create(site.origin()).getHost()).isLoopbackAddress())
        .isTrue();
    assertThat(get(site.server().root() + "page.html?1"))
        .startsWith("HTTP/1.1 200")
        .contains("Opener-Policy: same-origin", "Embedder-Policy: require-corp", "page.mjs");
  }

  @Test
  void aCallerWithoutTheTokenGetsNothing() throws IOException {
    String root = site.server().root();
    for (String path :
        List.of("/", "/page.html", "/" + UUID.randomUUID() + "/page.html", root.substring(0, 20))) {
      assertThat(get(path)).startsWith("HTTP/1.1 403").endsWith("\r\n\r\n").doesNotContain(root);
    }
  }

  @Test
  void onlyWhatWasPublishedIsServed(@TempDir Path directory) throws IOException {
    Files.writeString(directory.resolve("pyodide.mjs"), "the runtime");
    Files.writeString(directory.resolve("notes.txt"), "private");
    String runtime =
        site.server().root() + site.publish(new RuntimeDirectory(directory, "1", "ab".repeat(32)));
    assertThat(get(runtime + "pyodide.mjs")).endsWith("the runtime");
    for (String name : List.of("", "notes.txt", "pyodide.mjs/../notes.txt", "pyodide.asm.wasm")) {
      assertThat(get(runtime + name)).startsWith("HTTP/1.1 404");
    }
    assertThat(get(site.server().root() + site.publish(directory.resolve("notes.txt"))))
        .endsWith("private");
  }
}
