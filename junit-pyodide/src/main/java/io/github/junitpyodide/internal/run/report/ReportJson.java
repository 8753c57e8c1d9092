package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.run.report.Report.Row;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The stored form of a report. Every later release must read version 1. A new key needs no new
 * version, since readers pass over the keys that they do not know.
 */
public final class ReportJson {
  private static final String FORMAT = "junit-pyodide-report";
  private static final int VERSION = 1;
  private static final int MOST_BYTES = 256 << 20;

  /**
   * Reports of the {@code test} command may have their rows below this class and method. It is
   * removed, so that they merge with the rows of reports that lack it.
   */
  private static final String GENERATED_CLASS = "/pytest/tests(io.github.junitpyodide.Pyodide)";

  private ReportJson() {}

  static Map<String, Object> toJson(Report report) {
    List<String> cells = report.cells();
    List<Object> tests = new ArrayList<>();
    for (Row row : report.rows()) {
      List<Object> results = new ArrayList<>();
      for (int cell = 0; cell < cells.size(); cell++) {
        ReportEntry result = row.results().get(cells.get(cell));
        if (result != null) {
          Map<String, Object> fields =
              object("cell", cell, "outcome", result.outcome().word(), "millis", result.millis());
          if (!result.detail().isEmpty()) {
            fields.put("detail", result.detail());
          }
          results.add(fields);
        }
      }
      tests.add(object("id", row.id(), "names", row.names(), "results", results));
    }
    List<Object> patches = new ArrayList<>();
    report.patches().forEach((name, ids) -> patches.add(object("name", name, "guardedBy", ids)));
    return object(
        "format", FORMAT, "version", VERSION, "cells", cells, "tests", tests, "patches", patches);
  }

  /** Keys and values in turn, in an order that does not change from run to run. */
  static Map<String, Object> object(Object... entries) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int index = 0; index < entries.length; index += 2) {
      object.put((String) entries[index], entries[index + 1]);
    }
    return object;
  }

  /** Reads a report of this or an earlier release, or refuses the file. */
  public static Report read(Path file) {
    Fields json;
    try {
      if (Files.size(file) > MOST_BYTES) {
        throw refusal(file, "is larger than 256 MiB, the limit for a report");
      }
      json = Fields.of(Json.read(Files.readAllBytes(file)));
    } catch (IOException e) {
      throw refusal(file, "cannot be read (" + e + ")");
    } catch (UncheckedIOException e) {
      throw refusal(file, "is not JSON, or is cut off or joined with another");
    }
    if (!json.text("format").equals(FORMAT) || json.number("version") < 1) {
      throw refusal(file, "is no report of junit-pyodide");
    } else if (json.number("version") > VERSION) {
      throw new PyodideSetupException(
          "%s has format version %d, and this release reads up to %d. Use a newer junit-pyodide."
              .formatted(file, json.number("version"), VERSION));
    } else if (!(json.get("tests") instanceof List)) {
      throw refusal(file, "has no list of tests");
    }
    Report report = new Report();
    List<String> cells = json.texts("cells");
    cells.forEach(report::addCell);
    for (Fields test : json.objects("tests")) {
      if (test.text("id").isEmpty() || test.objects("results").isEmpty()) {
        throw refusal(file, "has a test with no id or no results");
      }
      String id = test.text("id");
      List<String> names = test.texts("names");
      if (id.startsWith(GENERATED_CLASS + "/") && names.size() > 2) {
        id = id.substring(GENERATED_CLASS.length());
        names = names.subList(2, names.size());
      }
      for (Fields result : test.objects("results")) {
        if (!(result.get("cell") instanceof Long cell) || cell < 0 || cell >= cells.size()) {
          throw refusal(file, "has a result of " + test.text("id") + " in none of its cells");
        }
        report.add(
            id,
            names,
            cells.get(cell.intValue()),
            new ReportEntry(
                outcome(result.text("outcome"), file),
                result.number("millis"),
                result.text("detail")));
      }
    }
    for (Fields patch : json.objects("patches")) {
      report.addPatch(patch.text("name"));
      patch.texts("guardedBy").forEach(id -> report.addGuard(patch.text("name"), id));
    }
    return report;
  }

  private static Outcome outcome(String word, Path file) {
    for (Outcome outcome : Outcome.values()) {
      if (outcome.word().equals(word)) {
        return outcome;
      }
    }
    throw refusal(file, "has the unknown outcome \"" + word + "\"");
  }

  private static PyodideSetupException refusal(Path file, String problem) {
    return new PyodideSetupException(
        file + " " + problem + ". Name the report.json that a test run wrote, unchanged.");
  }
}
