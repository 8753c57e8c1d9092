package io.github.junitpyodide.internal.formats.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.toml.TomlDocument;
import io.github.junitpyodide.internal.formats.toml.TomlException;
import java.nio.file.Path;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlEntry;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A value in a TOML file, which knows its key and its line. It may be absent.
 *
 * @param path the dotted key, such as {@code tool.cibuildwheel.overrides[0].select}
 * @param lineOf gives the line of the file for a position that tomlj reports
 */
record TomlValue(
    String path, Position position, @Nullable Object value, ToIntFunction<TomlPosition> lineOf) {

  /** Reads the root table of a file. */
  static TomlValue read(Path file) {
    try {
      TomlDocument document = TomlDocument.parse(ProjectText.read(file));
      return new TomlValue("", new Position(file, 1), document.root(), document::lineOf);
    } catch (TomlException e) {
      throw new Position(file, e.line())
          .error("this " + e.getMessage() + (e.isPastLimit() ? "." : ". Correct the file."));
    }
  }

  /** Returns the root of a file that does not exist. */
  static TomlValue absent(Path file) {
    return new TomlValue("", new Position(file, 1), null, TomlPosition::line);
  }

  /** Returns the value of a key of this table. An absent value has the table's line. */
  TomlValue get(String key) {
    TomlTable table = table();
    return child(
        path.isEmpty() ? key : path + "." + key, table == null ? null : table.entry(List.of(key)));
  }

  /** Returns the keys of this table, in the file's order. */
  List<String> keys() {
    TomlTable table = table();
    return table == null ? List.of() : List.copyOf(table.keySet());
  }

  private @Nullable TomlTable table() {
    if (isPresent() && !isTable()) {
      throw mustBe("a table");
    }
    return (TomlTable) value;
  }

  /** Returns the elements of this array. */
  List<TomlValue> elements() {
    List<TomlValue> elements = new ArrayList<>();
    if (value instanceof TomlArray array) {
      for (int i = 0; i < array.size(); i++) {
        elements.add(child(path + "[" + i + "]", array.entry(i)));
      }
    } else if (isPresent()) {
      throw mustBe("an array");
    }
    return elements;
  }

  private TomlValue child(String childPath, @Nullable TomlEntry entry) {
    if (entry == null) {
      return new TomlValue(childPath, position, null, lineOf);
    }
    Position start = new Position(position.file(), lineOf.applyAsInt(entry.position()));
    return new TomlValue(childPath, start, entry.value().get(), lineOf);
  }

  String string() {
    if (!(value instanceof String text)) {
      throw mustBe("a string");
    }
    return text;
  }

  /** Returns a string, number, boolean or date as text. A boolean is spelt as in Python. */
  String scalar() {
    if (value instanceof Boolean flag) {
      return flag ? "True" : "False";
    }
    return value instanceof Number || value instanceof Temporal ? String.valueOf(value) : string();
  }

  boolean isPresent() {
    return value != null;
  }

  boolean isTable() {
    return value instanceof TomlTable;
  }

  boolean isArray() {
    return value instanceof TomlArray;
  }

  PyodideSetupException mustBe(String expected) {
    return position.error(path + " must be " + expected + ".");
  }
}
