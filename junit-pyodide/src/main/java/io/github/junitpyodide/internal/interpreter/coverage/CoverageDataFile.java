package io.github.junitpyodide.internal.interpreter.coverage;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.CoverageFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.sqlite.SQLiteDataSource;

/** Writes coverage.py's data file, which is an SQLite database with a documented schema. */
final class CoverageDataFile {
  private CoverageDataFile() {}

  static void requireDriver() {
    try {
      Class.forName("org.sqlite.SQLiteDataSource", false, CoverageDataFile.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new PyodideSetupException(
          "junit.pyodide.coverage needs the dependency org.xerial:sqlite-jdbc. Stop excluding it.",
          e);
    }
  }

  /**
   * Writes a data file atomically.
   *
   * @param reached the items that were covered in each source file; an item is one line number, or
   *     the two line numbers of an arc if {@code branch} is set
   */
  static void write(
      Path file, CoverageFormat format, boolean branch, Map<Path, Set<List<Integer>>> reached)
      throws IOException {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".part");
    SQLiteDataSource source = new SQLiteDataSource();
    source.setUrl("jdbc:sqlite:" + partial.toUri());
    try {
      try (Connection database = source.getConnection();
          Statement schema = database.createStatement()) {
        database.setAutoCommit(false);
        schema.executeUpdate(format.schema());
        insert(database, "coverage_schema (version)", List.of(List.of(format.schemaVersion())));
        insert(
            database,
            "meta (key, value)",
            List.of(List.of("has_arcs", branch ? "1" : "0"), List.of("version", format.version())));
        insert(database, "context (id, context)", List.of(List.of(1, "")));
        int id = 0;
        for (Map.Entry<Path, Set<List<Integer>>> each : reached.entrySet()) {
          insert(database, "file (id, path)", List.of(List.of(++id, each.getKey().toString())));
          if (branch) {
            insert(database, "arc (file_id, context_id, fromno, tono)", arcs(id, each.getValue()));
          } else {
            insert(
                database,
                "line_bits (file_id, context_id, numbits)",
                List.of(List.of(id, 1, bits(each.getValue()))));
          }
        }
        database.commit();
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (SQLException e) {
      throw new IOException(e);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static List<List<?>> arcs(int file, Set<List<Integer>> pairs) {
    return pairs.stream().<List<?>>map(pair -> List.of(file, 1, pair.get(0), pair.get(1))).toList();
  }

  private static byte[] bits(Set<List<Integer>> lines) {
    BitSet bits = new BitSet();
    lines.forEach(line -> bits.set(line.get(0)));
    return bits.toByteArray();
  }

  private static void insert(Connection database, String table, List<List<?>> rows)
      throws SQLException {
    String values = "?" + ", ?".repeat((int) table.chars().filter(letter -> letter == ',').count());
    try (PreparedStatement insert =
        database.prepareStatement("insert into " + table + " values (" + values + ")")) {
      for (List<?> row : rows) {
        for (int column = 0; column < row.size(); column++) {
          insert.setObject(column + 1, row.get(column));
        }
        insert.executeUpdate();
      }
    }
  }
}
