package io.github.junitpyodide.internal.engine.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.testing.Fields;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapabilitiesTest {

  private static Fields of(String users) {
    Map<?, ?> own = (Map<?, ?>) Json.read(users.getBytes(UTF_8));
    return Fields.of(
        Capabilities.of(new BrowserSettings(Engine.CHROME, null, null, own, null), Map.of()));
  }

  @Test
  void theUsersArgumentsFollowTheLibrarys() {
    assertThat(
            of("{\"goog:chromeOptions\": {\"args\": [\"--lang=de\"]}}")
                .object("goog:chromeOptions")
                .texts("args"))
        .contains("--disable-background-networking")
        .doesNotContain("--no-sandbox")
        .endsWith("--lang=de");
  }

  @Test
  void nullTakesAValueAway() {
    assertThat(
            of("{\"goog:chromeOptions\": {\"args\": null}}").object("goog:chromeOptions").asTexts())
        .containsOnlyKeys("prefs");
  }

  @Test
  void anotherBrowserGetsNoneOfChromesOptions() {
    assertThat(of("{\"browserName\": \"safari\"}").asTexts())
        .isEqualTo(Map.of("browserName", "safari"));
  }

  @Test
  void theSandboxIsOffForRootAlone(@TempDir Path directory) {
    Map<String, ?> local =
        BrowserVendor.CHROME.localCapabilities(directory.resolve("chrome"), directory);
    assertThat(Fields.of(local).object("goog:chromeOptions").texts("args").contains("--no-sandbox"))
        .isEqualTo(System.getProperty("user.name").equals("root"));
  }
}
