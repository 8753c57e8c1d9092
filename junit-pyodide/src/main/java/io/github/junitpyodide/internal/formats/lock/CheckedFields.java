package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object of a lockfile, which says where it is when a value is missing or of the wrong type.
 */
record CheckedFields(Map<String, Object> values, Path file, String place) {

  static CheckedFields of(@Nullable Object value, Path file, String place) {
    if (value instanceof Map<?, ?> object) {
      return new CheckedFields(LockJson.fields(object), file, place);
    }
    throw new PyodideSetupException(
        file
            + " is not a Pyodide lockfile: "
            + place
            + (value == null ? " is missing" : " must be a JSON object")
            + ". Start from the pyodide-lock.json of a release, or make one with \"lock add\".");
  }

  private @Nullable Object get(String key) {
    Object value = values.get(key);
    return LockJson.RawValue.NULL.equals(value) ? null : value;
  }

  String text(String key) {
    String text = text(key, "");
    if (text.isEmpty()) {
      throw invalid(key, "is missing");
    }
    return text;
  }

  String text(String key, String fallback) {
    Object value = get(key);
    if (value != null && !(value instanceof String)) {
      throw invalid(key, "must be a text in quotes");
    }
    return value instanceof String text && !text.isBlank() ? text.strip() : fallback;
  }

  String choice(String key, List<String> choices) {
    String value = text(key, choices.get(0));
    if (!choices.contains(value)) {
      throw invalid(key, "is \"" + value + "\", and must be one of " + String.join(", ", choices));
    }
    return value;
  }

  List<String> texts(String key) {
    Object value = get(key);
    List<String> texts = new ArrayList<>();
    if (value instanceof List<?> list) {
      for (Object item : list) {
        if (!(item instanceof String text)) {
          throw invalid(key, "must hold only texts in quotes");
        }
        texts.add(text.strip());
      }
    } else if (value != null) {
      throw invalid(key, "must be a list, such as [\"attrs\"]");
    }
    return texts;
  }

  PyodideSetupException invalid(String key, String problem) {
    return new PyodideSetupException(
        file
            + ": \""
            + key
            + "\" of "
            + place
            + " "
            + Urls.redact(problem)
            + ". Correct the lockfile.");
  }
}
