package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.support.AtExit;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Resources;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The browsers that this JVM has started. They are closed when the JVM exits. */
public final class Browsers {
  private static final String SELENIUM = "org.openqa.selenium.remote.RemoteWebDriver";
  private static final Map<BrowserSettings, BrowserPool> POOLS = new ConcurrentHashMap<>();

  static {
    AtExit.run("browsers-end", Browsers::closeAll);
  }

  private Browsers() {}

  /**
   * Returns a launcher for the given settings. The browser starts when it is first needed.
   *
   * @throws PyodideSetupException if Selenium is not on the class path
   */
  public static Launcher launcher(BrowserSettings settings, boolean mainThread, Progress progress) {
    try {
      Class.forName(SELENIUM, false, Browsers.class.getClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      throw new PyodideSetupException(
          "The engine "
              + settings.engine()
              + " needs Selenium, which is not on the class path. "
              + Resources.text("engine/browser/add-selenium.txt").strip(),
          e);
    }
    return new BrowserLauncher(
        settings.engine(), POOLS.computeIfAbsent(settings, BrowserPool::new), mainThread, progress);
  }

  /** Ends every browser. A later guest gets a new one. */
  public static void closeAll() {
    POOLS.values().forEach(BrowserPool::close);
  }
}
