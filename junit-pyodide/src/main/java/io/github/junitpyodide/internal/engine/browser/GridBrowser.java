package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Threads;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Asks a Selenium Grid for a browser, and keeps its session from timing out. */
final class GridBrowser {
  private static final Duration STATUS_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration DEFAULT_SESSION_TIMEOUT = Duration.ofMinutes(5);

  /**
   * Delays the next keep-alive ping. Running tests send the Grid no commands, and a Grid ends a
   * session that seems idle.
   */
  private static final Executor PING_SCHEDULER =
      CompletableFuture.delayedExecutor(3, TimeUnit.SECONDS, Threads::execute);

  private GridBrowser() {}

  static WebDriverSession start(
      BrowserSettings settings, BrowserSettings.Grid grid, Progress progress) {
    Map<String, ?> capabilities = Capabilities.of(settings, Map.of());
    String name = String.valueOf(capabilities.get("browserName"));
    checkOffers(grid, name);
    try (Progress.Activity waiting =
        progress.start("Waiting for " + name + " from the " + title(grid))) {
      WebDriverSession session =
          WebDriverSession.create(
              grid.url(),
              capabilities,
              Objects.requireNonNullElse(grid.patience(), DEFAULT_SESSION_TIMEOUT),
              ended -> quit(ended, grid, progress));
      keepAlive(session);
      return session;
    } catch (IOException e) {
      // Selenium's exception is left out, since it repeats the URL with its password.
      throw new PyodideSetupException(
          "The "
              + title(grid)
              + " did not start "
              + name
              + ": "
              + Urls.redact(String.valueOf(e.getMessage()))
              + "\nCheck the Grid's log and junit.pyodide.browser.capabilities. If the Grid is busy,"
              + " raise junit.pyodide.selenium.wait.");
    }
  }

  /**
   * Fails at once if the Grid does not answer, or if it lists no such browser and the user has set
   * no time to wait. Without this check, the Grid would keep the request in its queue for minutes.
   */
  private static void checkOffers(BrowserSettings.Grid grid, String browser) {
    GridStatus status;
    try {
      status = WebDriverSession.status(grid.url(), STATUS_TIMEOUT);
    } catch (IOException e) {
      throw unreachable(grid, String.valueOf(e.getMessage()));
    }
    List<String> offered = status.browsers();
    if (status.listsNodes()
        && grid.patience() == null
        && offered.stream().noneMatch(browser::equalsIgnoreCase)) {
      throw new PyodideSetupException(
          "The "
              + title(grid)
              + " has no "
              + browser
              + "; its nodes offer "
              + offered
              + ". Add such a node or choose another engine. If the Grid starts its nodes on demand,"
              + " set junit.pyodide.selenium.wait.");
    }
  }

  static PyodideSetupException unreachable(BrowserSettings.Grid grid, String reason) {
    return new PyodideSetupException(
        "The "
            + title(grid)
            + " does not answer: "
            + Urls.redact(reason)
            + ". Start it, or correct junit.pyodide.selenium.url.");
  }

  private static void keepAlive(WebDriverSession session) {
    PING_SCHEDULER.execute(
        () -> {
          try {
            session.ping();
          } catch (IOException e) {
            // The error is ignored, because the page's WebSocket reports a dead browser.
          }
          if (!session.isClosed()) {
            keepAlive(session);
          }
        });
  }

  private static void quit(WebDriverSession session, BrowserSettings.Grid grid, Progress progress) {
    try {
      session.quit();
    } catch (IOException e) {
      progress.say(
          "The "
              + title(grid)
              + " did not confirm the end of a browser: "
              + Urls.redact(String.valueOf(e.getMessage())));
    }
  }

  private static String title(BrowserSettings.Grid grid) {
    return "Selenium Grid at " + Urls.redact(grid.url().toString());
  }
}
