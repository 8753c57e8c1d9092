package io.github.junitpyodide.internal.engine.browser;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.ChildProcess;
import io.github.junitpyodide.internal.support.Resources;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Starts a driver on this machine, under a {@link DriverSupervisor}, and asks it for a browser. */
final class LocalBrowser {
  private static final Pattern PORT =
      Pattern.compile("(?:successfully on port |Listening on \\S*:)([1-9]\\d*)");
  private static final Duration LISTEN_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration START_TIMEOUT = Duration.ofSeconds(60);

  /**
   * The longest path that is passed to the driver as {@code TMPDIR}. Chrome creates a Unix socket
   * below that directory, and a socket's path is limited to about 100 bytes.
   */
  private static final int LONGEST_TMPDIR = 50;

  private LocalBrowser() {}

  static WebDriverSession start(BrowserSettings settings) {
    BrowserVendor vendor = BrowserVendor.of(settings.engine());
    Path browser = vendor.findBrowser(settings.browser());
    Path driver = vendor.findDriver(settings.driver());
    ChildProcess supervisor = null;
    try {
      Path directory = Files.createTempDirectory("junit-pyodide-");
      ChildProcess started = new ChildProcess(supervisorCommand(vendor, driver, directory));
      supervisor = started;
      return WebDriverSession.create(
          URI.create("http://127.0.0.1:" + awaitPort(started)),
          Capabilities.of(settings, vendor.localCapabilities(browser, directory)),
          START_TIMEOUT,
          session -> started.closeInputAndWait());
    } catch (IOException e) {
      if (supervisor != null) {
        supervisor.closeInputAndWait();
      }
      throw new PyodideSetupException(
          vendor.title()
              + " ("
              + browser
              + ") did not start under the driver "
              + driver
              + ": "
              + e.getMessage()
              + "\nThe driver's version must fit the browser's. Name others in "
              + vendor.key()
              + " and "
              + vendor.key()
              + ".driver.",
          e);
    }
  }

  private static ProcessBuilder supervisorCommand(BrowserVendor vendor, Path driver, Path directory)
      throws IOException {
    // The library may be in a jar within a jar, so the supervisor gets a copy of its one class.
    Path copy = directory.resolve(DriverSupervisor.class.getName().replace('.', '/') + ".class");
    Files.createDirectories(copy.getParent());
    Files.write(copy, Resources.bytes("engine/browser/DriverSupervisor.class"));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                directory.toString(),
                DriverSupervisor.class.getName(),
                directory.toString(),
                driver.toString()));
    command.addAll(vendor.driverArguments(directory));
    ProcessBuilder builder = new ProcessBuilder(command);
    Map<String, String> environment = builder.environment();
    // These variables may name an agent or a debugger's port that is meant only for the tests' JVM.
    environment
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    // Without this variable, Firefox ignores the preference that turns off its remote settings.
    environment.put("MOZ_REMOTE_SETTINGS_DEVTOOLS", "1");
    if (directory.toString().length() <= LONGEST_TMPDIR) {
      environment.put("TMPDIR", directory.toString());
    }
    return builder;
  }

  private static String awaitPort(ChildProcess supervisor) throws IOException {
    long deadline = System.nanoTime() + LISTEN_TIMEOUT.toNanos();
    while (supervisor.isAlive()) {
      Matcher port = PORT.matcher(supervisor.output());
      if (port.find()) {
        return port.group(1);
      }
      if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
        throw new IOException(("the driver named no port\n" + supervisor.output()).strip());
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
    throw new IOException("the driver ended with " + supervisor.end());
  }
}
