package io.github.junitpyodide.internal.engine.browser;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Builds the WebDriver capabilities of a browser. By default, the browser is headless and has its
 * background networking turned off.
 */
final class Capabilities {
  private Capabilities() {}

  /**
   * Merges the library's defaults, the {@code local} capabilities and the user's, in that order.
   * The defaults are left out if the user's {@code browserName} names a different browser.
   */
  static Map<String, ?> of(BrowserSettings settings, Map<String, ?> local) {
    String name = settings.engine().name().toLowerCase(Locale.ROOT);
    Object asked = settings.capabilities().get("browserName");
    Object defaults =
        asked == null || asked.equals(name)
            ? Json.read(Resources.bytes("engine/browser/" + name + ".json"))
            : Map.of();
    return merge(merge((Map<?, ?>) requireNonNull(defaults), local), settings.capabilities());
  }

  /**
   * Merges two JSON objects. Nested objects are merged, arrays are concatenated, and null removes a
   * key. Any other value of {@code second} replaces the value of {@code first}.
   */
  static Map<String, Object> merge(Map<?, ?> first, Map<?, ?> second) {
    Map<String, Object> merged = new LinkedHashMap<>();
    for (Map<?, ?> each : List.of(first, second)) {
      each.forEach(
          (key, value) -> {
            if (value == null) {
              merged.remove(key.toString());
            } else {
              merged.merge(key.toString(), value, Capabilities::join);
            }
          });
    }
    return merged;
  }

  private static Object join(Object first, Object second) {
    if (first instanceof Map<?, ?> earlier && second instanceof Map<?, ?> later) {
      return merge(earlier, later);
    }
    return first instanceof List<?> earlier && second instanceof List<?> later
        ? Stream.concat(earlier.stream(), later.stream()).toList()
        : second;
  }
}
