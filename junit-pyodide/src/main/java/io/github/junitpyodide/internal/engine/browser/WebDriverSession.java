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

/** A WebDriver session. No other class uses Selenium's API. Every command has a deadline. */
final class WebDriverSession {
  private static final Duration OPEN_TIMEOUT = Duration.ofSeconds(20);
  private static final Duration COMMAND_TIMEOUT = Duration.ofSeconds(10);

  private final RemoteWebDriver driver;
  private final Consumer<WebDriverSession> closer;
  private volatile boolean closed;

  private WebDriverSession(RemoteWebDriver driver, Consumer<WebDriverSession> closer) {
    this.driver = driver;
    this.closer = closer;
  }

  /**
   * Requests a session from a driver or Grid that is already running. Selenium therefore neither
   * looks for a browser nor downloads one.
   *
   * @param closer ends the browser when the session is closed
   */
  static WebDriverSession create(
      URI server, Map<String, ?> capabilities, Duration timeout, Consumer<WebDriverSession> closer)
      throws IOException {
    URL url = server.toURL();
    CompletableFuture<WebDriverSession> created =
        CompletableFuture.supplyAsync(
            () -> {
              ClientConfig client =
                  ClientConfig.defaultConfig()
                      .baseUri(server)
                      .readTimeout(timeout.plus(OPEN_TIMEOUT));
              ImmutableCapabilities wanted = new ImmutableCapabilities(capabilities);
              return new WebDriverSession(new RemoteWebDriver(url, wanted, client, false), closer);
            },
            Threads::execute);
    try {
      return TimedWaits.await(created, timeout, "there was no browser");
    } catch (IOException e) {
      var unused = created.thenAccept(WebDriverSession::close);
      throw e;
    }
  }

  /** Fetches {@code /status} from a driver or a Grid. */
  static GridStatus status(URI server, Duration timeout) throws IOException {
    Future<GridStatus> status =
        Threads.submit(
            () -> {
              ClientConfig config =
                  ClientConfig.defaultConfig().baseUri(server).readTimeout(timeout.multipliedBy(2));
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
    return TimedWaits.await(status, timeout, "there was no answer");
  }

  /** Returns the browser's name and version, such as {@code Chrome 156.0.8078.149}. */
  String description() {
    String name = driver.getCapabilities().getBrowserName();
    String known = Map.of("chrome", "Chrome", "firefox", "Firefox").getOrDefault(name, name);
    return known + " " + driver.getCapabilities().getBrowserVersion();
  }

  void open(String url) throws IOException {
    command(
        OPEN_TIMEOUT,
        () -> {
          driver.get(url);
          return url;
        });
  }

  byte[] screenshot() throws IOException {
    return command(COMMAND_TIMEOUT, () -> driver.getScreenshotAs(OutputType.BYTES));
  }

  /** Keeps the session alive, with a command that works even while the page is busy. */
  void ping() throws IOException {
    command(COMMAND_TIMEOUT, driver::getWindowHandles);
  }

  /** Asks the driver or Grid to close the browser. */
  void quit() throws IOException {
    TimedWaits.await(
        CompletableFuture.runAsync(driver::quit, Threads::execute),
        COMMAND_TIMEOUT,
        "it did not end");
  }

  private <T> T command(Duration timeout, Callable<T> command) throws IOException {
    if (closed) {
      throw new IOException("the browser was closed");
    }
    return TimedWaits.await(Threads.submit(command), timeout, "the browser did not answer");
  }

  boolean isClosed() {
    return closed;
  }

  /** Ends the browser and waits until it has ended. Further calls do nothing. */
  synchronized void close() {
    if (!closed) {
      closed = true;
      closer.accept(this);
    }
  }
}
