package io.github.junitpyodide.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.support.Threads;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP proxy on loopback that notes each request, and passes none on. */
public final class RecordingProxy implements AutoCloseable {
  private static final String RESPONSE =
      """
      HTTP/1.1 404 Not Found\r
      Cross-Origin-Resource-Policy: cross-origin\r
      Content-Length: 0\r
      Connection: close\r
      \r
      """;

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<String> requests = new CopyOnWriteArrayList<>();

  public RecordingProxy() throws IOException {
    Threads.execute(this::accept);
  }

  /**
   * Returns WebDriver capabilities that send every request to this proxy, unless it is for
   * loopback.
   */
  public String capabilities() {
    return """
        {"proxy": {"proxyType": "manual", "httpProxy": "%1$s", "sslProxy": "%1$s"}}
        """
        .formatted("localhost:" + server.getLocalPort());
  }

  /** Returns the first line of each request. */
  public List<String> requests() {
    return requests;
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = server.accept();
        Threads.execute(() -> answer(socket));
      }
    } catch (IOException e) {
      // The proxy was closed.
    }
  }

  private void answer(Socket socket) {
    try (socket) {
      new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
          .lines().takeWhile(line -> !line.isEmpty()).toList().stream()
              .findFirst()
              .ifPresent(requests::add);
      socket.getOutputStream().write(RESPONSE.getBytes(UTF_8));
    } catch (IOException | UncheckedIOException e) {
      // The browser has hung up.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
