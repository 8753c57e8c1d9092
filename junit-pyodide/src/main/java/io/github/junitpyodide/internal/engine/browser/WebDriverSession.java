package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.remote.http.ClientConfig;
import org.openqa.selenium.remote.http.HttpClient;
import org.openqa.selenium.remote.http.HttpMethod;
import org.openqa.selenium.remote.http.HttpRequest;
import org.openqa.selenium.remote.http.HttpResponse;

/** A WebDriver session. This is the one class that knows Selenium. Every command has a deadline. */
final class WebDriverSession {
  private static final Duration TO_OPEN = Duration.ofSeconds(20);
  private static final Duration TO_ANSWER = Duration.ofSeconds(10);

  private final RemoteWebDriver driver;
  private final Consumer<WebDriverSession> ending;
  private volatile boolean closed;

  private WebDriverSession(RemoteWebDriver driver, Consumer<WebDriverSession> ending) {
    this.driver = driver;
    this.ending = ending;
  }

  /**
   * Asks a driver or a Grid that runs already. So Selenium looks for no browser, and downloads
   * none.
   *
   * @param ending ends the browser
   */
  static WebDriverSession create(
      URI server, Map<String, ?> capabilities, Duration patience, Consumer<WebDriverSession> ending)
      throws IOException {
    URL url = server.toURL();
    CompletableFuture<WebDriverSession> created =
        CompletableFuture.supplyAsync(
            () -> {
              ClientConfig client =
                  ClientConfig.defaultConfig().baseUri(server).readTimeout(patience.plus(TO_OPEN));
              ImmutableCapabilities wanted = new ImmutableCapabilities(capabilities);
              return new WebDriverSession(new RemoteWebDriver(url, wanted, client, false), ending);
            },
            Threads::execute);
    try {
      return TimedWaits.await(created, patience, "there was no browser");
    } catch (IOException e) {
      var unused = created.thenAccept(WebDriverSession::close);
      throw e;
    }
  }

  /** What a driver or a Grid says of itself. */
  static GridStatus status(URI server, Duration patience) throws IOException {
    Future<GridStatus> status =
        Threads.submit(
            () -> {
              ClientConfig config =
                  ClientConfig.defaultConfig()
                      .baseUri(server)
                      .readTimeout(patience.multipliedBy(2));
              try (HttpClient client = HttpClient.Factory.createDefault().createClient(config)) {
                HttpResponse response = client.execute(new HttpRequest(HttpMethod.GET, "/status"));
                if (!response.isSuccessful()) {
                  throw new IOException("its /status has the HTTP status " + response.getStatus());
                }
                try (InputStream body = response.getContent().get()) {
                  return GridStatus.of(Json.read(body.readAllBytes()));
                } catch (UncheckedIOException e) {
                  throw new IOException("its /status is not JSON", e);
                }
              }
            });
    return TimedWaits.await(status, patience, "there was no answer");
  }

  /** The browser's name and version, such as {@code Chrome 156.0.8078.149}. */
  String description() {
    String name = driver.getCapabilities().getBrowserName();
    String known = Map.of("chrome", "Chrome", "firefox", "Firefox").getOrDefault(name, name);
    return known + " " + driver.getCapabilities().getBrowserVersion();
  }

  void open(String url) throws IOException {
    command(
        TO_OPEN,
        () -> {
          driver.get(url);
          return url;
        });
  }

  byte[] screenshot() throws IOException {
    return command(TO_ANSWER, () -> driver.getScreenshotAs(OutputType.BYTES));
  }

  /** A command that needs no answer from the page, which may be computing. */
  void ping() throws IOException {
    command(TO_ANSWER, driver::getWindowHandles);
  }

  /** Asks for the end of the browser. */
  void quit() throws IOException {
    TimedWaits.await(
        CompletableFuture.runAsync(driver::quit, Threads::execute), TO_ANSWER, "it did not end");
  }

  private <T> T command(Duration patience, Callable<T> command) throws IOException {
    if (closed) {
      throw new IOException("the browser was closed");
    }
    return TimedWaits.await(Threads.submit(command), patience, "the browser did not answer");
  }

  boolean isClosed() {
    return closed;
  }

  /** Ends the browser, and waits for that. */
  synchronized void close() {
    if (!closed) {
      closed = true;
      ending.accept(this);
    }
  }
}
