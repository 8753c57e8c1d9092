package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.Engine;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which browser to use. Equal settings share it.
 *
 * @param engine {@link Engine#CHROME} or {@link Engine#FIREFOX}
 * @param browser the setting that names the browser's executable
 * @param driver the setting that names the driver's executable
 * @param capabilities the user's own WebDriver capabilities
 * @param grid where the browser runs, if not on this machine
 */
public record BrowserSettings(
    Engine engine,
    @Nullable String browser,
    @Nullable String driver,
    Map<?, ?> capabilities,
    @Nullable Grid grid) {

  /**
   * A Selenium Grid.
   *
   * @param listen where the JVM's server listens; port 0 is any free one
   * @param callback that server, as the browser sees it; port 0 is the one that it listens on
   * @param patience how long to wait for a browser, even one that the Grid does not list
   */
  public record Grid(
      URI url,
      @Nullable InetSocketAddress listen,
      @Nullable InetSocketAddress callback,
      @Nullable Duration patience) {}
}
