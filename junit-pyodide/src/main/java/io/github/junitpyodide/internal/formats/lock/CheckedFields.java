package io.github.junitpyodide.internal.formats.lock;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * A JSON object or TOML table of a lockfile, which says where it is when a value is missing or of
 * the wrong type.
 *
 * @param place what messages call the object, such as {@code the package "attrs"}
 * @param remedy the last sentence of each message
 */
record CheckedFields(Map<String, Object> values, Path file, String place, String remedy) {

  static CheckedFields ofJson(@Nullable Object value, Path file, String place) {
    if (value instanceof Map<?, ?> object) {
      return new CheckedFields(LockJson.fields(object), file, place, "Correct the lockfile.");
    }
    throw new PyodideSetupException(
        file
            + " is not a Pyodide lockfile: "
            + place
            + (value == null ? " is missing" : " must be a JSON object")
            + ". Start from the pyodide-lock.json of a release, or make one with \"lock add\".");
  }

  static CheckedFields ofToml(TomlTable table, Path file, String place) {
    Map<String, Object> values = new LinkedHashMap<>();
    table.entrySet().forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return new CheckedFields(values, file, place, "Correct the lockfile, or lock again.");
  }

  /** Returns the same fields, under another name in messages. */
  CheckedFields named(String newPlace) {
    return new CheckedFields(values, file, newPlace, remedy);
  }

  boolean has(String key) {
    return get(key) != null;
  }

  private @Nullable Object get(String key) {
    Object value = values.get(key);
    return LockJson.RawValue.NULL.equals(value) ? null : value;
  }

  String requiredText(String key) {
    String text = text(key);
    if (text.isEmpty()) {
      throw invalid(key, "is missing");
    }
    return text;
  }

  /** Returns a string, or "" if there is none. */
  String text(String key) {
    return text(key, "");
  }

  String text(String key, String fallback) {
    Object value = get(key);
    if (value != null && !(value instanceof String)) {
      throw invalid(key, "must be a text in quotes");
    }
    return value instanceof String text && !text.isBlank() ? text.strip() : fallback;
  }

  /** Returns one of the choices. The first is the default. */
  String choice(String key, List<String> choices) {
    String value = text(key, choices.get(0));
    if (!choices.contains(value)) {
      throw invalid(key, "is \"" + value + "\", and must be one of " + String.join(", ", choices));
    }
    return value;
  }

  /** Returns the strings of a JSON array. */
  List<String> jsonTexts(String key) {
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

  /** Returns the strings of a TOML array. */
  List<String> tomlTexts(String key) {
    return tomlItems(key, String.class, "texts in quotes");
  }

  /** Returns a TOML table, or an empty one if there is none. */
  CheckedFields table(String key) {
    String inner = "\"" + key + "\" of " + place;
    if (get(key) instanceof TomlTable table) {
      return ofToml(table, file, inner);
    }
    if (has(key)) {
      throw invalid(key, "must be a table");
    }
    return new CheckedFields(Map.of(), file, inner, remedy);
  }

  /** Returns the tables of a TOML array. */
  List<CheckedFields> tables(String key) {
    List<CheckedFields> tables = new ArrayList<>();
    for (TomlTable item : tomlItems(key, TomlTable.class, "tables")) {
      tables.add(
          ofToml(item, file, "item " + (tables.size() + 1) + " in \"" + key + "\" of " + place));
    }
    return tables;
  }

  private <T> List<T> tomlItems(String key, Class<T> type, String description) {
    if (get(key) instanceof TomlArray array && array.toList().stream().allMatch(type::isInstance)) {
      return array.toList().stream().map(type::cast).toList();
    }
    if (has(key)) {
      throw invalid(key, "must be a list of " + description);
    }
    return List.of();
  }

  /** Returns a number of bytes, or -1 if there is none. */
  long size(String key) {
    if (get(key) instanceof Long size && size >= 0) {
      return size;
    }
    if (has(key)) {
      throw invalid(key, "must be a number of bytes");
    }
    return -1;
  }

  /** Applies a parser to a key's text. The parser refuses with an IllegalArgumentException. */
  <T> T parsed(String key, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw invalid(key, "is not valid: " + e.getMessage());
    }
  }

  PyodideSetupException invalid(String key, String problem) {
    return new PyodideSetupException(
        "%s: \"%s\" of %s %s. %s".formatted(file, key, place, Urls.redact(problem), remedy));
  }
}
