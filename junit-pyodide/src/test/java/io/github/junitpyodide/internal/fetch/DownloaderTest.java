package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloaderTest {
  private static final byte[] CONTENT = "content".getBytes(UTF_8);

  @AutoClose final LoopbackServer server = new LoopbackServer();
  @TempDir Path directory;

  private byte[] download(String url) throws Exception {
    Downloader.download(new Network(false, null, Map.of()), url, directory.resolve("file"));
    return Files.readAllBytes(directory.resolve("file"));
  }

  private void redirect(String from, String to) {
    server.route(
        from,
        exchange -> {
          exchange.getResponseHeaders().set("Location", to);
          exchange.sendResponseHeaders(308, -1);
        });
  }

  @Test
  void followsRedirects() throws Exception {
    redirect("/é a", "b/../c");
    server.serve("/c", CONTENT);
    assertThat(download(server.url("/é a"))).isEqualTo(CONTENT);
  }

  @Test
  void stopsAtARedirectLoopOrOneToAFile() {
    redirect("/loop", "/loop");
    redirect("/file", directory.toUri().toString());
    assertThatThrownBy(() -> download(server.url("/loop"))).hasMessage("more than 10 redirects");
    assertThatThrownBy(() -> download(server.url("/file"))).hasMessageContaining("is not followed");
  }

  @Test
  void triesAgainAfterAServerErrorAndACutOffBody() throws Exception {
    server.route(
        "/a",
        exchange -> {
          int attempt = server.requests().size();
          exchange.sendResponseHeaders(attempt == 1 ? 503 : 200, CONTENT.length);
          exchange.getResponseBody().write(CONTENT, 0, attempt == 2 ? 3 : CONTENT.length);
        });
    assertThat(download(server.url("/a"))).isEqualTo(CONTENT);
    assertThat(server.requests()).hasSize(3);
  }

  @Test
  void doesNotTryAgainForAMissingFile() {
    assertThatThrownBy(() -> download(server.url("/a"))).hasMessage("HTTP 404");
    assertThat(server.requests()).hasSize(1);
  }

  @Test
  void refusesAFileOverTheLimit() {
    server.route(
        "/a",
        exchange -> {
          exchange.sendResponseHeaders(200, 2L << 30);
          exchange.getResponseBody().flush();
        });
    assertThatThrownBy(() -> download(server.url("/a"))).hasMessageContaining("1 GiB");
  }

  @Test
  void goesThroughTheProxyOfTheJvm() throws Exception {
    Map<String, String> proxy =
        Map.of(
            "http.proxyHost",
            server.address().getHostString(),
            "http.proxyPort",
            "" + server.address().getPort(),
            "http.nonProxyHosts",
            "");
    Properties before = (Properties) System.getProperties().clone();
    server.serve("/a", CONTENT);
    try (LoopbackServer origin = new LoopbackServer()) {
      System.getProperties().putAll(proxy);
      assertThat(download(origin.url("/a"))).isEqualTo(CONTENT);
      assertThat(server.requests()).containsExactly(origin.url("/a"));
    } finally {
      System.setProperties(before);
    }
  }
}
