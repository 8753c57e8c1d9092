package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.internal.run.report.Report.Row;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The stored form of a report. Every later release must read version 1. A new key needs no new
 * version, since readers ignore the keys that they do not know.
 */
final class ReportJson {
  static final String FORMAT = "junit-pyodide-report";
  static final int VERSION = 1;

  private ReportJson() {}

  /**
   * Returns the report as JSON values. Each test is converted only when it is read, so writing
   * needs no second copy of the report.
   */
  static Map<String, Object> toJson(Report report) {
    List<String> cells = report.cells();
    List<Row> rows = List.copyOf(report.rows());
    Map<String, Integer> commands = new LinkedHashMap<>();
    for (Row row : rows) {
      Rerun rerun = report.rerunOf(row);
      if (rerun != null) {
        commands.putIfAbsent(rerun.command(), commands.size());
      }
    }
    List<Object> tests =
        new AbstractList<>() {
          @Override
          public Object get(int index) {
            Map<String, Object> test = toJson(rows.get(index), cells);
            Rerun rerun = report.rerunOf(rows.get(index));
            if (rerun != null) {
              Integer command = Objects.requireNonNull(commands.get(rerun.command()));
              test.put("rerun", object("command", command, "test", rerun.test()));
            }
            return test;
          }

          @Override
          public int size() {
            return rows.size();
          }
        };
    List<Object> patches = new ArrayList<>();
    for (Map.Entry<String, Set<String>> patch : report.patches().entrySet()) {
      Map<String, Object> fields = object("name", patch.getKey(), "guardedBy", patch.getValue());
      String reason = report.reasonNotChecked(patch.getKey());
      if (!reason.isEmpty()) {
        fields.put("notChecked", reason);
      }
      patches.add(fields);
    }
    Map<String, Object> json =
        object(
            "format", FORMAT, "version", VERSION, "cells", cells, "tests", tests, "patches",
            patches);
    List<Object> packages = new ArrayList<>();
    for (ReportPackage each : report.packages()) {
      if (cells.contains(each.cell())) {
        packages.add(toJson(each, cells.indexOf(each.cell())));
      }
    }
    List<Object> runtimes = new ArrayList<>();
    for (int cell = 0; cell < cells.size(); cell++) {
      Report.CellVersions versions = report.versionsOf(cells.get(cell));
      if (versions != null) {
        runtimes.add(
            object("cell", cell, "python", versions.python(), "emscripten", versions.emscripten()));
      }
    }
    putUnlessEmpty(json, "packages", packages);
    putUnlessEmpty(json, "runtimes", runtimes);
    putUnlessEmpty(json, "commands", commands.keySet());
    return json;
  }

  private static void putUnlessEmpty(Map<String, Object> json, String key, Collection<?> items) {
    if (!items.isEmpty()) {
      json.put(key, items);
    }
  }

  private static Map<String, Object> toJson(ReportPackage installed, int cell) {
    Map<String, Object> fields =
        object("cell", cell, "name", installed.name(), "version", installed.version());
    fields.putAll(object("file", installed.file(), "sha256", installed.sha256()));
    fields.putAll(object("source", installed.source(), "location", installed.location()));
    if (installed.underTest()) {
      fields.put("underTest", true);
    }
    return fields;
  }

  private static Map<String, Object> toJson(Row row, List<String> cells) {
    List<Object> results = new ArrayList<>();
    for (int cell = 0; cell < cells.size(); cell++) {
      ReportEntry result = row.results().get(cells.get(cell));
      if (result != null) {
        String outcome = result.outcome().basic().word();
        Map<String, Object> fields =
            object("cell", cell, "outcome", outcome, "millis", result.millis());
        if (!result.label().equals(outcome)) {
          fields.put("mark", result.label());
        }
        if (!result.detail().isEmpty()) {
          fields.put("detail", result.detail());
        }
        results.add(fields);
      }
    }
    return object("id", row.id(), "names", row.names(), "results", results);
  }

  /** Returns a map of alternating keys and values, which keeps their order. */
  static Map<String, Object> object(Object... entries) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int index = 0; index < entries.length; index += 2) {
      object.put((String) entries[index], entries[index + 1]);
    }
    return object;
  }
}
