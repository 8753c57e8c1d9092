package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.testing.Jvm;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.LoopbackGrid;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachBrowser;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input gives an error that names it, and leaves no browser running. */
class BrowserSetupTest {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  @RunInPyodide
  static class Plain {
    @PythonTest("pass")
    void test() {}

    /** Runs a test on Node, and then prints why Firefox is refused. */
    public static void main(String[] arguments) {
      Kit.run(Plain.class, Engine.NODE).assertAllPassed(1);
      System.out.println(refusal(Engine.FIREFOX));
    }
  }

  private static String refusal(Engine engine, String... parameters) {
    Set<ProcessHandle> before = ProcessHandle.current().descendants().collect(Collectors.toSet());
    PyodideSetupException refusal =
        Kit.run(Plain.class, engine, parameters).failure("test", PyodideSetupException.class);
    assertThat(ProcessHandle.current().descendants()).isSubsetOf(before);
    return refusal.getMessage();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      CHROME  | chrome=no-such-browser       | junit.pyodide.chrome is "no-such-browser", which is no executable
      FIREFOX | firefox=no-such-browser      | apt-get install firefox-esr
      CHROME  | selenium.url=localhost:4444  | "localhost:4444", but must be a URL
      CHROME  | selenium.url=ftp://me:pw@x   | "ftp://****@x", but must be a URL
      CHROME  | browser.capabilities=[]      | "[]", but must be a JSON object
      CHROME  | browser.capabilities={} x    | but must be a JSON object
      FIREFOX | main.thread=yes              | "yes", but must be true or false
      CHROME  | jspi=off                     | "off", but must be true or false
      """)
  @NeedsPyodide
  void aWrongParameterIsRefused(Engine engine, String parameter, String text) {
    assertThat(refusal(engine, parameter)).startsWith("Plain: ").contains(text);
  }

  @Test
  @NeedsPyodide
  void aMissingDriverIsNamed() {
    assertThat(refusal(Engine.FIREFOX, "firefox=" + JAVA, "firefox.driver=no-such-driver"))
        .contains(
            "junit.pyodide.firefox.driver is \"no-such-driver\"", "cargo install geckodriver");
  }

  @Test
  @NeedsPyodide
  void aProgramThatIsNoDriverIsNamed() {
    assertThat(refusal(Engine.CHROME, "chrome=" + JAVA, "chrome.driver=" + JAVA))
        .contains("under the driver " + JAVA, "exit status 1", "--port=0");
  }

  @OnEachBrowser
  void aProgramThatIsNoBrowserIsNamed(Engine engine) {
    String key = engine.name().toLowerCase(Locale.ROOT);
    assertThat(refusal(engine, key + "=" + JAVA))
        .contains("(" + JAVA + ") did not start", "junit.pyodide." + key)
        .doesNotContain("Build info");
  }

  /** Imitates as much of Chrome 99 as a driver sees before it refuses that version. */
  static final class OldChrome {
    private OldChrome() {}

    public static void main(String[] arguments) throws IOException {
      HttpServer devTools =
          serve(
              """
              {"Browser": "Chrome/99.0.4844.51", "WebKit-Version": "537.36 (@1)",
               "Protocol-Version": "1.3", "webSocketDebuggerUrl": "ws://localhost/devtools/browser/1"}
              """);
      for (String argument : arguments) {
        if (argument.startsWith("--user-data-dir=")) {
          Files.writeString(
              Path.of(argument.split("=", 2)[1], "DevToolsActivePort"),
              devTools.getAddress().getPort() + "\n/devtools/browser/1");
        }
      }
    }
  }

  private static HttpServer serve(String text) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body = text.getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return server;
  }

  static boolean hasChrome() {
    return Kit.browsers().contains(Engine.CHROME);
  }

  @Test
  @EnabledIf(value = "hasChrome", disabledReason = "test.engines does not name CHROME")
  @NeedsPyodide
  void aDriverOfTheWrongVersionIsNamed(@TempDir Path directory) throws IOException {
    assertThat(refusal(Engine.CHROME, "chrome=" + Jvm.script(OldChrome.class, directory)))
        .contains("only supports Chrome version", "99.0.4844.51", "junit.pyodide.chrome.driver");
  }

  @Test
  @NeedsPyodide
  void aGridThatDoesNotAnswerIsNamed() throws IOException {
    String closed = "localhost:" + LoopbackGrid.freePort();
    assertThat(refusal(Engine.CHROME, "selenium.url=http://me:secret@" + closed))
        .contains("Selenium Grid at http://****@" + closed + " does not answer", "selenium.url")
        .doesNotContain("secret");
    try (ServerSocket mute = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      assertThat(refusal(Engine.CHROME, "selenium.url=http://localhost:" + mute.getLocalPort()))
          .contains("does not answer", "within 5 s");
      assertThat(
              refusal(
                  Engine.CHROME,
                  "selenium.url=http://" + closed,
                  "selenium.listen=localhost:" + mute.getLocalPort()))
          .contains("cannot listen on localhost:" + mute.getLocalPort(), "selenium.listen");
    }
    HttpServer other = serve("<html>");
    try {
      assertThat(
              refusal(
                  Engine.CHROME, "selenium.url=http://localhost:" + other.getAddress().getPort()))
          .contains("does not answer", "not JSON");
    } finally {
      other.stop(0);
    }
  }

  @Test
  @NeedsPyodide
  void withoutSeleniumNodeRunsAndTheMessageHasTheLinesToAdd() throws Exception {
    ProcessBuilder command = Jvm.command(Plain.class).redirectErrorStream(true);
    command
        .command()
        .replaceAll(
            argument ->
                Stream.of(argument.split(File.pathSeparator, -1))
                    .filter(entry -> !entry.contains("seleniumhq"))
                    .collect(Collectors.joining(File.pathSeparator)));
    Process jvm = command.start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    assertThat(jvm.waitFor()).as(output).isZero();
    assertThat(output)
        .contains(
            "FIREFOX needs Selenium",
            "<artifactId>selenium-remote-driver</artifactId>",
            "<version>" + new org.openqa.selenium.BuildInfo().getReleaseLabel() + "</version>");
  }
}
