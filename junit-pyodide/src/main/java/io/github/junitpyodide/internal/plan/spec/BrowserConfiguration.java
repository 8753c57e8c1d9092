package io.github.junitpyodide.internal.plan.spec;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.junitpyodide.Engine;
import io.github.junitpyodide.internal.engine.browser.BrowserSettings;
import io.github.junitpyodide.internal.support.Urls;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and checks the {@code junit.pyodide.*} parameters for a browser. */
final class BrowserConfiguration {
  private static final Pattern ADDRESS =
      Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)])(?::(\\d{1,5}))?");
  private static final String AN_ADDRESS = "a host, or host:port";
  private static final int LAST_PORT = 65_535;

  private BrowserConfiguration() {}

  static BrowserSettings read(Configuration configuration, Engine engine) {
    String key = engine.name().toLowerCase(Locale.ROOT);
    return new BrowserSettings(
        engine,
        configuration.text(key).orElse(null),
        configuration.text(key + ".driver").orElse(null),
        configuration
            .read("browser.capabilities", "a JSON object", BrowserConfiguration::object)
            .orElse(Map.of()),
        configuration
            .read("selenium.url", "a URL such as http://localhost:4444", BrowserConfiguration::url)
            .map(url -> grid(configuration, url))
            .orElse(null));
  }

  private static BrowserSettings.Grid grid(Configuration configuration, URI url) {
    return new BrowserSettings.Grid(
        url,
        configuration
            .read("selenium.listen", AN_ADDRESS, BrowserConfiguration::address)
            .orElse(null),
        configuration
            .read("selenium.callback", AN_ADDRESS, BrowserConfiguration::address)
            .orElse(null),
        configuration.duration("selenium.wait").orElse(null));
  }

  /** Reads {@code host}, {@code host:port} or {@code [::1]:port}, without a DNS lookup. */
  static Optional<InetSocketAddress> address(String text) {
    Matcher address = ADDRESS.matcher(text);
    if (!address.matches()) {
      return Optional.empty();
    }
    String host = Objects.requireNonNullElse(address.group(1), address.group(2));
    int port = Integer.parseInt(Objects.requireNonNullElse(address.group(3), "0"));
    // A port alone would be taken for a host.
    return port > LAST_PORT || host.chars().allMatch(Character::isDigit)
        ? Optional.empty()
        : Optional.of(InetSocketAddress.createUnresolved(host, port));
  }

  private static Optional<URI> url(String text) {
    try {
      URI url = Urls.parse(text.replaceFirst("/+$", ""));
      return Optional.of(url)
          .filter(each -> each.getHost() != null && each.getPort() <= LAST_PORT)
          .filter(each -> String.valueOf(each.getScheme()).matches("https?"));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private static Optional<Map<?, ?>> object(String json) {
    try {
      Object value =
          new ObjectMapper()
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readValue(json, Object.class);
      return value instanceof Map<?, ?> map ? Optional.of(map) : Optional.empty();
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }
}
