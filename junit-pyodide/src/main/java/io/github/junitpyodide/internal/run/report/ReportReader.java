package io.github.junitpyodide.internal.run.report;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.support.Json;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a {@code report.json} of this or an earlier release, one test at a time. */
public final class ReportReader {
  private static final int MAX_BYTES = 256 << 20;

  /**
   * Reports of the {@code test} command may have their rows below this class and method. The reader
   * removes this prefix, so that those rows merge with the rows of reports that lack it.
   */
  private static final String GENERATED_CLASS = "/pytest/tests(io.github.junitpyodide.Pyodide)";

  private final Path file;
  private final Report report;

  /** One copy of each name of a file or class, since thousands of rows repeat those names. */
  private final Map<String, String> sharedNames = new HashMap<>();

  private List<String> commands = List.of();

  private ReportReader(Path file, Report report) {
    this.file = file;
    this.report = report;
  }

  /** Reads a report, or refuses the file. */
  public static Report read(Path file) {
    Report report = new Report();
    readInto(report, file);
    return report;
  }

  /**
   * Adds a file's results to a report. If the file is refused, the report may already hold some of
   * its results.
   */
  public static void readInto(Report report, Path file) {
    ReportReader reader = new ReportReader(file, report);
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw reader.refusal("is larger than 256 MiB, the limit for a report");
      }
      reader.readTests(reader.readHeader());
    } catch (JacksonException | EOFException | CharConversionException e) {
      throw reader.refusal("is not JSON, or is cut off or joined with another");
    } catch (IOException e) {
      throw reader.refusal("cannot be read (" + e + ")");
    }
  }

  /** Reads all but the tests, which may come first in the file, and returns the cells. */
  private List<String> readHeader() throws IOException {
    Map<String, @Nullable Object> header = new HashMap<>();
    boolean hasTests = false;
    try (JsonParser in = Json.parser(Files.newInputStream(file))) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw refusal("is no report of junit-pyodide");
      }
      for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
        if (in.nextToken() == JsonToken.START_ARRAY && key.equals("tests")) {
          hasTests = true;
          in.skipChildren();
        } else {
          header.put(key, Json.read(in, in.currentToken()));
        }
      }
      if (in.nextToken() != null) {
        throw new EOFException();
      }
    }
    if (!ReportJson.FORMAT.equals(header.get("format"))
        || !(header.get("version") instanceof Long version)
        || version < 1) {
      throw refusal("is no report of junit-pyodide");
    } else if (version > ReportJson.VERSION) {
      throw new PyodideSetupException(
          "%s has format version %d, and this release reads up to %d. Use a newer junit-pyodide."
              .formatted(file, version, ReportJson.VERSION));
    } else if (!hasTests) {
      throw refusal("has no list of tests");
    }
    for (Map<?, ?> patch : list(header, "patches", Map.class)) {
      String name = text(patch, "name");
      report.addPatch(name);
      list(patch, "guardedBy", String.class).forEach(id -> report.addGuard(name, id));
      String reason = text(patch, "notChecked");
      if (!reason.isEmpty()) {
        report.addUncheckedPatch(name, reason);
      }
    }
    List<String> cells = list(header, "cells", String.class);
    cells.forEach(report::addCell);
    for (Map<?, ?> installed : list(header, "packages", Map.class)) {
      if (!(installed.get("cell") instanceof Long cell) || cell < 0 || cell >= cells.size()) {
        throw refusal("has a package in none of its cells");
      }
      report.addPackage(
          new ReportPackage(
              cells.get(cell.intValue()),
              text(installed, "name"),
              text(installed, "version"),
              text(installed, "file"),
              text(installed, "sha256"),
              text(installed, "source"),
              text(installed, "location"),
              Boolean.TRUE.equals(installed.get("underTest"))));
    }
    for (Map<?, ?> runtime : list(header, "runtimes", Map.class)) {
      if (!(runtime.get("cell") instanceof Long cell) || cell < 0 || cell >= cells.size()) {
        throw refusal("has a runtime in none of its cells");
      }
      report.describeCell(
          cells.get(cell.intValue()), text(runtime, "python"), text(runtime, "emscripten"));
    }
    commands = list(header, "commands", String.class);
    return cells;
  }

  private void readTests(List<String> cells) throws IOException {
    try (JsonParser in = Json.parser(Files.newInputStream(file))) {
      in.nextToken();
      for (String key = in.nextFieldName(); key != null; key = in.nextFieldName()) {
        if (in.nextToken() == JsonToken.START_ARRAY && key.equals("tests")) {
          while (in.nextToken() != JsonToken.END_ARRAY) {
            addTest(
                Json.read(in, in.currentToken()) instanceof Map<?, ?> test ? test : Map.of(),
                cells);
          }
        } else {
          in.skipChildren();
        }
      }
    }
  }

  private void addTest(Map<?, ?> test, List<String> cells) {
    String id = text(test, "id");
    if (id.isEmpty() || list(test, "results", Map.class).isEmpty()) {
      throw refusal("has a test with no id or no results");
    }
    List<String> names = list(test, "names", String.class);
    if (id.startsWith(GENERATED_CLASS + "/") && names.size() > 2) {
      id = id.substring(GENERATED_CLASS.length());
      names = names.subList(2, names.size());
    }
    for (int index = 0; index < names.size() - 1; index++) {
      names.set(index, sharedNames.computeIfAbsent(names.get(index), name -> name));
    }
    if (test.get("rerun") instanceof Map<?, ?> rerun) {
      if (!(rerun.get("command") instanceof Long index) || index < 0 || index >= commands.size()) {
        throw refusal("has an unknown command for " + id);
      }
      report.addRerun(id, new Rerun(commands.get(index.intValue()), text(rerun, "test")));
    }
    for (Map<?, ?> result : list(test, "results", Map.class)) {
      if (!(result.get("cell") instanceof Long cell) || cell < 0 || cell >= cells.size()) {
        throw refusal("has a result of " + id + " in none of its cells");
      }
      long millis = result.get("millis") instanceof Number number ? number.longValue() : 0;
      report.add(
          id,
          names,
          cells.get(cell.intValue()),
          ReportEntry.stored(
              outcome(text(result, "outcome")),
              text(result, "mark"),
              millis,
              text(result, "detail")));
    }
  }

  private Outcome outcome(String word) {
    for (Outcome outcome : Outcome.values()) {
      if (outcome == outcome.basic() && outcome.word().equals(word)) {
        return outcome;
      }
    }
    throw refusal("has the unknown outcome \"" + word + "\"");
  }

  /** Returns the text of a key, or an empty string if the key is absent. */
  private String text(Map<?, ?> object, String key) {
    Object value = object.get(key);
    return value == null ? "" : checked(value, key, String.class);
  }

  private <T> List<T> list(Map<?, ?> object, String key, Class<T> type) {
    Object value = object.get(key);
    List<?> items = value == null ? List.of() : checked(value, key, List.class);
    List<T> list = new ArrayList<>();
    items.forEach(item -> list.add(checked(item, key, type)));
    return list;
  }

  private <T> T checked(@Nullable Object value, String key, Class<T> type) {
    if (!type.isInstance(value)) {
      throw refusal("has a value of the wrong type in \"" + key + "\"");
    }
    return type.cast(value);
  }

  private PyodideSetupException refusal(String problem) {
    return new PyodideSetupException(
        file + " " + problem + ". Name the report.json that a test run wrote, unchanged.");
  }
}
