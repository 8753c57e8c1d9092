package io.github.junitpyodide.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.support.Executables;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A real Selenium Grid on loopback, with one slot for one browser. */
public final class LoopbackGrid implements AutoCloseable {
  /** This timeout is far shorter than a test's run, so a session lasts only if it is kept alive. */
  private static final String SESSION_TIMEOUT_SECONDS = "10";

  private final Process process;
  private final String url;

  public LoopbackGrid(Engine engine, Path directory) throws IOException, InterruptedException {
    boolean chrome = engine == Engine.CHROME;
    int port = freePort();
    url = "http://127.0.0.1:" + port;
    Path log = directory.resolve("grid.log");
    Path configuration = directory.resolve("grid.toml");
    Files.writeString(
        configuration,
        """
        [server]
        host = "127.0.0.1"
        port = %d
        bind-host = true
        [logging]
        tracing = false
        [sessionqueue]
        session-request-timeout = 60
        [node]
        detect-drivers = false
        selenium-manager = false
        enable-cdp = false
        session-timeout = %s
        [[node.driver-configuration]]
        display-name = "browser"
        max-sessions = 1
        webdriver-executable = '%s'
        stereotype = '{"browserName": "%s"}'
        """
            .formatted(
                port,
                SESSION_TIMEOUT_SECONDS,
                Executables.find(chrome ? "chromedriver" : "geckodriver").orElseThrow(),
                chrome ? "chrome" : "firefox"));
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + directory,
            "-cp",
            Files.readString(Path.of("../test-programs/target/grid.classpath")),
            "org.openqa.selenium.grid.Main",
            "standalone",
            "--config",
            configuration.toString());
    command.environment().put("MOZ_REMOTE_SETTINGS_DEVTOOLS", "1");
    // Selenium Manager downloads browsers and reports usage. This setting keeps it from starting.
    command.environment().put("SE_MANAGER_PATH", directory.resolve("no manager").toString());
    process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (!Files.readString(log).contains("Started Selenium Standalone")) {
      if (!process.isAlive() || System.nanoTime() - deadline > 0) {
        close();
        throw new IOException("The Grid did not start:\n" + Files.readString(log));
      }
      Thread.sleep(100);
    }
  }

  /** Returns a port of loopback on which nothing listens. */
  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public String url() {
    return url;
  }

  /** Returns how many of the Grid's slots are taken. */
  public long sessions() throws IOException {
    try (InputStream status = URI.create(url + "/status").toURL().openStream()) {
      return Fields.of(Json.read(status.readAllBytes())).object("value").objects("nodes").stream()
          .flatMap(node -> node.objects("slots").stream())
          .filter(slot -> slot.has("session"))
          .count();
    }
  }

  /**
   * Asserts that no slot is taken. It waits for the Grid's status to catch up, but not so long that
   * the Grid would end the session itself.
   */
  public void assertFreed() throws IOException, InterruptedException {
    for (int turn = 0; turn < 40 && sessions() > 0; turn++) {
      Thread.sleep(100);
    }
    assertThat(sessions()).isZero();
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
