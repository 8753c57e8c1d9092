package io.github.junitpyodide.internal.formats.lock;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** A table of a lockfile in TOML, which says where it is when a value is missing or wrong. */
record TomlTable(JsonNode node, Path file, String place) {
  /** The root table of a text. */
  static TomlTable parse(String text, Path file) {
    TomlLimits.check(text, file);
    try {
      return new TomlTable(new TomlMapper().readTree(text), file, "the file");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new PyodideSetupException(
          file
              + (at == null ? "" : ", line " + at.getLineNr() + ", column " + at.getColumnNr())
              + ": the lockfile is not valid TOML: "
              + Urls.redact(e.getOriginalMessage())
              + (LockText.hasMergeConflict(text)
                  ? ". Resolve the merge conflict in it."
                  : ". Correct it there, or lock again."));
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw new PyodideSetupException(
          file + ": the lockfile has a number or an escape that is not valid TOML. Lock again.");
    }
  }

  /** The same table, under another name in messages. */
  TomlTable named(String newPlace) {
    return new TomlTable(node, file, newPlace);
  }

  boolean has(String key) {
    return node.has(key);
  }

  List<String> keys() {
    return node.properties().stream().map(Map.Entry::getKey).toList();
  }

  String requiredText(String key) {
    String text = text(key);
    if (text.isEmpty()) {
      throw invalid(key, "is missing");
    }
    return text;
  }

  /** The string, or "" if there is none. */
  String text(String key) {
    if (has(key) && !node.get(key).isTextual()) {
      throw invalid(key, "must be a text in quotes");
    }
    return node.path(key).asText().strip();
  }

  /** A string as a parser reads it, which refuses with {@link IllegalArgumentException}. */
  <T> T parsed(String key, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw invalid(key, "is not valid: " + e.getMessage());
    }
  }

  /** The number of bytes, or -1 if there is none. */
  long size(String key) {
    JsonNode value = node.path(key);
    if (has(key)
        && !(value.isIntegralNumber() && value.canConvertToLong() && value.asLong() >= 0)) {
      throw invalid(key, "must be a number of bytes");
    }
    return value.asLong(-1);
  }

  List<String> texts(String key) {
    return items(key, JsonNode::isTextual, "texts in quotes").stream()
        .map(JsonNode::asText)
        .toList();
  }

  /** The table, or an empty one if there is none. */
  TomlTable table(String key) {
    if (has(key) && !node.get(key).isObject()) {
      throw invalid(key, "must be a table");
    }
    return new TomlTable(node.path(key), file, "\"" + key + "\" of " + place);
  }

  List<TomlTable> tables(String key) {
    List<TomlTable> tables = new ArrayList<>();
    for (JsonNode item : items(key, JsonNode::isObject, "tables")) {
      tables.add(
          new TomlTable(
              item, file, "item " + (tables.size() + 1) + " in \"" + key + "\" of " + place));
    }
    return tables;
  }

  private List<JsonNode> items(String key, Predicate<JsonNode> expected, String description) {
    List<JsonNode> items = new ArrayList<>();
    node.path(key).forEach(items::add);
    if (has(key) && !(node.get(key).isArray() && items.stream().allMatch(expected))) {
      throw invalid(key, "must be a list of " + description);
    }
    return items;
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
            + ". Correct the lockfile, or lock again.");
  }
}
