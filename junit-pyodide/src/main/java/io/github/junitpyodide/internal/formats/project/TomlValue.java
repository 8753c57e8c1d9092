package io.github.junitpyodide.internal.formats.project;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import io.github.junitpyodide.PyodideSetupException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A value in a TOML file, which knows its key and its line. It may be absent. */
final class TomlValue {
  private final Path file;
  private final String path;
  private final JsonNode node;
  private final TomlLines.Entry lines;

  private TomlValue(Path file, String path, JsonNode node, TomlLines.Entry lines) {
    this.file = file;
    this.path = path;
    this.node = node;
    this.lines = lines;
  }

  /** The root table of a file. */
  static TomlValue read(Path file) {
    String text = ProjectText.read(file);
    try {
      return new TomlValue(file, "", new TomlMapper().readTree(text), TomlLines.scan(text));
    } catch (JsonProcessingException e) {
      JsonLocation location = e.getLocation();
      throw new Position(file, location == null ? 1 : lineOfMistake(text, location.getLineNr()))
          .error("this is not valid TOML: " + e.getOriginalMessage() + ". Correct the file.");
    } catch (NumberFormatException | StackOverflowError e) {
      throw new PyodideSetupException(
          file + " is nested too deeply, or has an invalid number. Correct the file.", e);
    }
  }

  /** Jackson notices a duplicate key only at the next token, which may be lines further down. */
  private static int lineOfMistake(String text, int reported) {
    List<String> lines = text.lines().limit(Math.max(1, reported)).toList();
    int previous = lines.size() - 1;
    while (previous > 0 && lines.get(previous - 1).strip().matches("(#.*)?")) {
      previous--;
    }
    boolean isEarlier =
        previous > 0 && isValid(lines.subList(0, previous - 1)) && isDuplicate(lines, previous);
    return isEarlier ? previous : Math.max(1, lines.size());
  }

  /** Whether a line is valid alone, and not after the lines before it. */
  private static boolean isDuplicate(List<String> lines, int line) {
    return isValid(lines.subList(line - 1, line)) && !isValid(lines.subList(0, line));
  }

  private static boolean isValid(List<String> lines) {
    try {
      return new TomlMapper().readTree(String.join("\n", lines)) != null;
    } catch (JsonProcessingException e) {
      return false;
    }
  }

  /** Stands for a file that does not exist. */
  static TomlValue absent(Path file) {
    return new TomlValue(file, "", MissingNode.getInstance(), new TomlLines.Entry(1));
  }

  /** A key of this table. */
  TomlValue get(String key) {
    if (isPresent() && !isTable()) {
      throw mustBe("a table");
    }
    return new TomlValue(
        file, path.isEmpty() ? key : path + "." + key, node.path(key), linesOf(key));
  }

  private TomlLines.Entry linesOf(String key) {
    return lines.children.getOrDefault(key, new TomlLines.Entry(lines.line));
  }

  /** The keys of this table, in the file's order. */
  List<String> keys() {
    if (isPresent() && !isTable()) {
      throw mustBe("a table");
    }
    List<String> keys = new ArrayList<>();
    node.fieldNames().forEachRemaining(keys::add);
    return keys;
  }

  /** The elements of this array. */
  List<TomlValue> elements() {
    if (isPresent() && !isArray()) {
      throw mustBe("an array");
    }
    List<TomlValue> elements = new ArrayList<>();
    for (int i = 0; i < node.size(); i++) {
      elements.add(
          new TomlValue(file, path + "[" + i + "]", node.get(i), linesOf(String.valueOf(i))));
    }
    return elements;
  }

  String string() {
    if (!node.isTextual()) {
      throw mustBe("a string");
    }
    return node.asText();
  }

  /** A string, number or boolean, as Python's {@code str} gives it. */
  String scalar() {
    if (node.isBoolean()) {
      return node.asBoolean() ? "True" : "False";
    }
    return node.isNumber() ? node.asText() : string();
  }

  boolean isPresent() {
    return !node.isMissingNode();
  }

  boolean isTable() {
    return node.isObject();
  }

  boolean isArray() {
    return node.isArray();
  }

  /** Its dotted key, such as {@code tool.cibuildwheel.overrides[0].select}. */
  String path() {
    return path;
  }

  Position position() {
    return new Position(file, lines.line);
  }

  PyodideSetupException mustBe(String expected) {
    return position().error(path + " must be " + expected + ".");
  }
}
