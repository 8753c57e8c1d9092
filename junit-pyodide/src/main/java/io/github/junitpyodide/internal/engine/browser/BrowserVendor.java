package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Executables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The differences between starting a local Chrome and a local Firefox. */
enum BrowserVendor {
  CHROME(
      "Chrome",
      "chromedriver",
      "apt-get install chromium chromium-driver",
      List.of("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
      List.of(
          "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
          "/Applications/Chromium.app/Contents/MacOS/Chromium",
          "C:/Program Files/Google/Chrome/Application/chrome.exe")) {
    @Override
    List<String> driverArguments(Path directory) {
      return List.of("--port=0");
    }

    @Override
    Map<String, ?> localCapabilities(Path browser, Path directory) {
      List<String> arguments = new ArrayList<>();
      arguments.add("--user-data-dir=" + directory.resolve("profile"));
      if (belongsToRoot(directory)) {
        // Chrome refuses to start as root with its sandbox.
        arguments.add("--no-sandbox");
      }
      return Map.of("goog:chromeOptions", Map.of("binary", browser.toString(), "args", arguments));
    }
  },

  FIREFOX(
      "Firefox",
      "geckodriver",
      "apt-get install firefox-esr, and cargo install geckodriver",
      List.of("firefox", "firefox-esr"),
      List.of(
          "/Applications/Firefox.app/Contents/MacOS/firefox",
          "C:/Program Files/Mozilla Firefox/firefox.exe")) {
    @Override
    List<String> driverArguments(Path directory) {
      return List.of("--port=0", "--websocket-port=0", "--profile-root=" + directory);
    }

    @Override
    Map<String, ?> localCapabilities(Path browser, Path directory) {
      return Map.of("moz:firefoxOptions", Map.of("binary", browser.toString()));
    }
  };

  private final String title;
  private final String driver;
  private final String onDebian;

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes these lists immutable.
  private final List<String> names;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> usualPlaces;

  BrowserVendor(
      String title, String driver, String onDebian, List<String> names, List<String> usualPlaces) {
    this.title = title;
    this.driver = driver;
    this.onDebian = onDebian;
    this.names = names;
    this.usualPlaces = usualPlaces;
  }

  static BrowserVendor of(Engine engine) {
    return valueOf(engine.name());
  }

  /**
   * Returns the arguments that make the driver listen on a free port.
   *
   * @param directory a temporary directory, which is deleted when the browser ends
   */
  abstract List<String> driverArguments(Path directory);

  abstract Map<String, ?> localCapabilities(Path browser, Path directory);

  String title() {
    return title;
  }

  /**
   * Returns the configuration key that names the browser's executable. The driver's key is the same
   * with {@code .driver} appended.
   */
  String key() {
    return "junit.pyodide." + name().toLowerCase(Locale.ROOT);
  }

  Path findBrowser(@Nullable String setting) {
    return find(title, key(), setting, names, usualPlaces);
  }

  Path findDriver(@Nullable String setting) {
    return find(title + "'s driver", key() + ".driver", setting, List.of(driver), List.of());
  }

  private Path find(
      String what, String key, @Nullable String setting, List<String> names, List<String> places) {
    return (setting != null ? Stream.of(setting) : Stream.concat(names.stream(), places.stream()))
        .flatMap(name -> Executables.find(name).stream())
        .findFirst()
        .orElseThrow(
            () ->
                new PyodideSetupException(
                    (setting != null
                            ? key + " is \"" + setting + "\", which is no executable file."
                            : what + " is not on the PATH as " + String.join(" or ", names) + ".")
                        + " Install "
                        + what
                        + " (on Debian: "
                        + onDebian
                        + "), name its executable in "
                        + key
                        + ", or name a Selenium Grid in junit.pyodide.selenium.url."));
  }

  private static boolean belongsToRoot(Path file) {
    try {
      return Files.getAttribute(file, "unix:uid").equals(0);
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      return false;
    }
  }
}
