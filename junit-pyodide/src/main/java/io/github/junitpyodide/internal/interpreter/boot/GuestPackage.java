package io.github.junitpyodide.internal.interpreter.boot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.protocol.Request.WriteFiles;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The Python package {@code junit_pyodide}, which is written into every guest. */
public final class GuestPackage {
  static final String ROOT = "/junit-pyodide";
  static final List<String> MODULES =
      List.of(
          "__init__",
          "_asserts",
          "_background",
          "_bytecode",
          "_differences",
          "_errors",
          "_explain",
          "_frames",
          "_hints",
          "_host",
          "_imports",
          "_limits",
          "_lookups",
          "_messages",
          "_operations",
          "_request",
          "_requests",
          "_scopes",
          "_server",
          "_source",
          "_source_tree",
          "_stdio",
          "_switching",
          "_text",
          "_trace",
          "_unawaited",
          "_values",
          "_wheels");

  /** Most guests never need these, so they are in no snapshot. */
  private static final List<String> SUITE_MODULES =
      List.of(
          "suite/__init__",
          "suite/in_package",
          "suite/lasting_task",
          "suite/loop",
          "suite/measure",
          "suite/outcomes",
          "suite/output_files",
          "suite/pauses",
          "suite/pyodide_plugin",
          "suite/pytest_async",
          "suite/pytest_async_settings",
          "suite/pytest_command",
          "suite/pytest_coverage",
          "suite/pytest_fixtures",
          "suite/pytest_imports",
          "suite/pytest_outputs",
          "suite/pytest_last_failed",
          "suite/pytest_repairs",
          "suite/pytest_replay",
          "suite/pytest_reports",
          "suite/pytest_stand_ins",
          "suite/pytest_start",
          "suite/pytest_summary",
          "suite/pytest_terminal",
          "suite/pytest_timeouts",
          "suite/pytest_xdist",
          "suite/records",
          "suite/run_doctest",
          "suite/run_pytest",
          "suite/time_limit",
          "suite/run_unittest");

  /** The package {@code pytest_pyodide}, which lies beside {@code junit_pyodide}. */
  private static final List<String> PLUGIN_FILES =
      List.of(
          "__init__.py",
          "_calls.py",
          "_interpreter.py",
          "_java.py",
          "_target.py",
          "_transfer.py",
          "config.py",
          "copy_files_to_pyodide.py",
          "decorator.py",
          "fixture.py",
          "hook.py",
          "runner.py",
          "script.js",
          "server.py",
          "utils.py");

  static final List<String> PATHS = paths(MODULES);
  static final List<byte[]> CONTENTS = contents(MODULES);
  static final String SITE = Resources.text("guest/python/sitecustomize.py");
  static final String HASH =
      Hashes.sha256(
          SITE
              + CONTENTS.stream()
                  .map(content -> new String(content, UTF_8))
                  .collect(Collectors.joining("\0")));

  private GuestPackage() {}

  /** Writes the modules that suites and coverage need into a guest. */
  public static void writeSuiteModules(Connection connection) {
    List<String> paths = new ArrayList<>(paths(SUITE_MODULES));
    List<byte[]> contents = new ArrayList<>(contents(SUITE_MODULES));
    for (String file : PLUGIN_FILES) {
      paths.add(ROOT + "/pytest_pyodide/" + file);
      contents.add(Resources.bytes("guest/python/pytest_pyodide/" + file));
    }
    SetupRequests.ask(
        connection,
        new WriteFiles(paths, List.of()),
        contents,
        "The modules for suites cannot be written into the guest");
  }

  private static List<String> paths(List<String> modules) {
    return modules.stream().map(name -> ROOT + "/junit_pyodide/" + name + ".py").toList();
  }

  private static List<byte[]> contents(List<String> modules) {
    return modules.stream()
        .map(name -> Resources.bytes("guest/python/junit_pyodide/" + name + ".py"))
        .toList();
  }
}
