package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.Engine;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings that say which browser to use. Launchers with equal settings share their browsers.
 *
 * @param engine {@link Engine#CHROME} or {@link Engine#FIREFOX}
 * @param browser the setting that names the browser's executable
 * @param driver the setting that names the driver's executable
 * @param capabilities the user's own WebDriver capabilities
 * @param grid the Selenium Grid that runs the browser, or null for a browser on this machine
 */
public record BrowserSettings(
    Engine engine,
    @Nullable String browser,
    @Nullable String driver,
    Map<?, ?> capabilities,
    @Nullable Grid grid) {

  /**
   * The settings for a Selenium Grid.
   *
   * @param listen where the JVM's server listens; port 0 is any free one
   * @param callback the address at which the browser reaches the JVM's server; port 0 stands for
   *     the port on which the server listens
   * @param patience how long to wait for a browser; if it is set, a browser is requested even if
   *     the Grid does not list it
   */
  public record Grid(
      URI url,
      @Nullable InetSocketAddress listen,
      @Nullable InetSocketAddress callback,
      @Nullable Duration patience) {}
}
