package io.github.junitpyodide.internal.engine.browser;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.internal.support.Resources;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What a browser is asked to be: headless, quiet on the network, and as the user says. */
final class Capabilities {
  private Capabilities() {}

  /**
   * The library's capabilities for a browser, then those of this machine, then the user's. A user
   * who names another browser gets none of the library's.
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

  /** Objects are merged and arrays joined. Any other later value replaces the earlier one. */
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
