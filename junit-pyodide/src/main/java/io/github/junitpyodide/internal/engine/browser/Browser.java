package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Progress;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** A running browser, with one tab that shows the page. */
final class Browser {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(20);

  private final WebDriverSession session;
  private final PageResources site;
  private BrowserPage page;

  private Browser(WebDriverSession session, PageResources site) throws IOException {
    this.session = session;
    this.site = site;
    this.page = open();
  }

  /** Starts a browser and opens the page in it. If that fails, no browser is left running. */
  static Browser start(BrowserSettings settings, Progress progress) {
    BrowserSettings.Grid grid = settings.grid();
    PageResources site = PageResources.of(grid);
    WebDriverSession session =
        grid == null ? LocalBrowser.start(settings) : GridBrowser.start(settings, grid, progress);
    try {
      return new Browser(session, site);
    } catch (IOException e) {
      session.close();
      throw new PyodideSetupException(
          session.description()
              + " cannot open the tests' page at "
              + site.origin()
              + ": "
              + site.redact(String.valueOf(e.getMessage()))
              + (grid == null
                  ? "\nCheck that no proxy or firewall keeps the browser from this machine's loopback."
                  : "\nThe Grid's browser must reach this JVM. Set junit.pyodide.selenium.callback"
                      + " to this machine's name there, and junit.pyodide.selenium.listen to an"
                      + " address and port that are open to it."));
    }
  }

  String description() {
    return session.description();
  }

  /** Returns the page that was loaded last, even if it has ended. */
  BrowserPage latestPage() {
    return page;
  }

  /**
   * Returns the current page, and loads a new one if the last page has ended. If no page can be
   * loaded, this closes the browser and returns empty.
   */
  Optional<BrowserPage> page() {
    if (page.hasEnded()) {
      try {
        page.awaitGone();
        page = open();
      } catch (IOException e) {
        close();
        return Optional.empty();
      }
    }
    return Optional.of(page);
  }

  private BrowserPage open() throws IOException {
    BrowserPage opened = new BrowserPage(site, session);
    try {
      session.open(opened.url());
      opened.awaitConnection(CONNECT_TIMEOUT);
      return opened;
    } catch (IOException e) {
      opened.onClose("it did not load");
      throw e;
    }
  }

  void close() {
    page.onClose("the browser was closed");
    session.close();
  }
}
