package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.LoopbackGrid;
import io.github.junitpyodide.testing.OnEachBrowser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs tests on a real Grid. A made-up host name makes the Grid's browser seem to be on another
 * host.
 */
class GridTest {
  private static final String ELSEWHERE = "tests.example";

  /** Returns capabilities that make the browser resolve the made-up name to loopback. */
  private static String capabilities(Engine engine) {
    Map<String, ?> options =
        engine == Engine.FIREFOX
            ? Map.of(
                "moz:firefoxOptions",
                Map.of("prefs", Map.of("network.dns.localDomains", ELSEWHERE)))
            : Map.of("goog:chromeOptions", Map.of("args", chromeArguments()));
    return "browser.capabilities=" + new String(Json.write(options), UTF_8);
  }

  private static List<String> chromeArguments() {
    List<String> arguments =
        new ArrayList<>(
            List.of("--no-proxy-server", "--host-resolver-rules=MAP " + ELSEWHERE + " 127.0.0.1"));
    if (System.getProperty("user.name").equals("root")) {
      arguments.add("--no-sandbox");
    }
    return arguments;
  }

  @RunInPyodide
  static class Nearby {
    @PythonTest("import js; assert js.crossOriginIsolated")
    void isolated() {}
  }

  @RunInPyodide
  static class Insecure {
    @PythonTest(
        """
        import js, time
        assert js.location.hostname == "tests.example"
        assert not js.isSecureContext and not hasattr(js, "SharedArrayBuffer")
        time.sleep(12)
        """)
    void outlastsTheSessionTimeout() {}
  }

  private static String refusal(Engine engine, String... parameters) {
    return Kit.run(Nearby.class, engine, parameters)
        .failure("isolated", PyodideSetupException.class)
        .getMessage();
  }

  /** All checks are in one test, because a Grid takes long to start. */
  @OnEachBrowser
  void runsOnAGrid(Engine engine, @TempDir Path directory) throws Exception {
    try (LoopbackGrid grid = new LoopbackGrid(engine, directory)) {
      String url = "selenium.url=" + grid.url();
      Kit.run(Nearby.class, engine, url, capabilities(engine)).assertAllPassed(1);
      assertThat(grid.sessions()).isOne();
      Browsers.closeAll();
      grid.assertFreed();

      String[] elsewhere = {
        url + "/wd/hub",
        capabilities(engine),
        "selenium.listen=127.0.0.1:" + LoopbackGrid.freePort(),
        "selenium.callback=" + ELSEWHERE
      };
      Kit.run(Insecure.class, engine, elsewhere).assertAllPassed(1);
      PollingFixture.assertOutcomes(Kit.run(PollingFixture.class, engine, elsewhere));
      Browsers.closeAll();

      assertThat(refusal(engine, url, "browser.capabilities={\"browserName\": \"safari\"}"))
          .contains(grid.url(), "has no safari", engine.name().toLowerCase(Locale.ROOT));
      String nowhere = "127.0.0.1:" + LoopbackGrid.freePort();
      assertThat(refusal(engine, url, capabilities(engine), "selenium.callback=" + nowhere))
          .contains("cannot open the tests' page at http://" + nowhere, "selenium.callback")
          .doesNotContainPattern(nowhere + "/\\p{XDigit}{8}-");
      grid.assertFreed();
    } finally {
      Browsers.closeAll();
    }
  }
}
