package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.internal.support.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloaderTest {
  private static final byte[] CONTENT = "content".getBytes(UTF_8);

  @AutoClose final LoopbackServer server = new LoopbackServer();
  @TempDir Path directory;

  private byte[] download(String url) throws Exception {
    Downloader.download(
        new Network(false, null, Map.of(), new Progress()), url, directory.resolve("file"));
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

  private static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  private String encoded(String encoding, byte[] body) {
    server.route(
        "/a",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Encoding", encoding);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
        });
    return server.url("/a");
  }

  @Test
  void decodesWhatAMirrorHasCompressed() throws Exception {
    byte[] compressed = gzip(CONTENT);
    assertThat(download(encoded("GZIP", compressed))).isEqualTo(CONTENT);
    assertThat(download(encoded("gzip", CONTENT))).isEqualTo(CONTENT);
    assertThat(download(encoded("identity", compressed))).isEqualTo(compressed);
    assertThatThrownBy(() -> download(encoded("br", CONTENT)))
        .hasMessageContaining("Content-Encoding: br");
    assertThatThrownBy(() -> download(encoded("gzip", Arrays.copyOf(compressed, 15))))
        .hasMessageContaining("tried 3 times");

    Path archive = directory.resolve("a.tar.gz");
    for (byte[] body : List.of(compressed, gzip(compressed))) {
      Downloader.download(
          new Network(false, null, Map.of(), new Progress()), encoded("gzip", body), archive);
      assertThat(archive).hasBinaryContent(compressed);
    }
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
