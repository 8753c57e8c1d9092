package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.internal.engine.Guest;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.support.Progress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The running browsers that have the same settings. One browser runs any number of guests in
 * workers. A guest on the main thread gets a browser to itself, because closing the browser is the
 * only sure way to stop such a guest.
 */
final class BrowserPool {
  private final BrowserSettings settings;
  private final List<Browser> browsers = new CopyOnWriteArrayList<>();
  private volatile @Nullable String description;

  BrowserPool(BrowserSettings settings) {
    this.settings = settings;
  }

  synchronized String description(Progress progress) {
    String known = description;
    return known != null ? known : start(progress).description();
  }

  synchronized Guest host(
      RuntimeDirectory distribution,
      boolean mainThread,
      Guest.Listener listener,
      Progress progress) {
    for (Browser browser : List.copyOf(browsers)) {
      Optional<BrowserPage> page = browser.page();
      if (page.isEmpty()) {
        browsers.remove(browser);
      } else if (page.get().hasRoom(mainThread)) {
        return page.get().host(distribution, mainThread, listener);
      }
    }
    return start(progress).latestPage().host(distribution, mainThread, listener);
  }

  private Browser start(Progress progress) {
    Browser browser = Browser.start(settings, progress);
    browsers.add(browser);
    description = browser.description();
    return browser;
  }

  void close() {
    browsers.forEach(Browser::close);
  }
}
