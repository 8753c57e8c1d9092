package io.github.junitpyodide.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A web server for tests, on the loopback address. */
public final class LoopbackServer implements AutoCloseable {
  private final HttpServer server;
  private final Map<String, HttpHandler> routes = new ConcurrentHashMap<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private volatile String login;

  public LoopbackServer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(exchange.getRequestURI().toString());
            if (login != null
                && !login.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
              exchange.getResponseHeaders().set("WWW-Authenticate", "Basic realm=\"test\"");
              exchange.sendResponseHeaders(401, -1);
              return;
            }
            routes
                .getOrDefault(
                    exchange.getRequestURI().getPath(),
                    unknown -> unknown.sendResponseHeaders(404, -1))
                .handle(exchange);
          }
        });
    server.start();
  }

  InetSocketAddress address() {
    return server.getAddress();
  }

  public String url(String path) {
    String host = address().getAddress().getHostAddress();
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + address().getPort()
        + path;
  }

  /** Refuses every request that lacks these credentials. */
  public void requireLogin(String user, String password) {
    login = "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  public List<String> requests() {
    return requests;
  }

  void route(String path, HttpHandler handler) {
    routes.put(path, handler);
  }

  public void serve(String path, byte[] content) {
    route(
        path,
        exchange -> {
          exchange
              .getResponseHeaders()
              .set("Content-Type", path.endsWith("/") ? "text/html" : "application/octet-stream");
          boolean head = exchange.getRequestMethod().equals("HEAD");
          exchange.sendResponseHeaders(200, head ? -1 : content.length);
          if (!head) {
            exchange.getResponseBody().write(content);
          }
        });
  }

  /**
   * Delays the answer for {@code path} until {@code other} has been asked for {@code otherPath}.
   * The request fails if that takes more than a minute.
   */
  public void holdUntilAsked(String path, LoopbackServer other, String otherPath) {
    HttpHandler answer = routes.getOrDefault(path, unknown -> unknown.sendResponseHeaders(404, -1));
    route(
        path,
        exchange -> {
          long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
          while (!other.requests.contains(otherPath)) {
            if (System.nanoTime() > deadline) {
              exchange.sendResponseHeaders(403, -1);
              return;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
          }
          answer.handle(exchange);
        });
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
