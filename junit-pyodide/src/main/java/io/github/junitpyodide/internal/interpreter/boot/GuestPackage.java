package io.github.junitpyodide.internal.interpreter.boot;

import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.protocol.Request.WriteFiles;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Resources;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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

  /**
   * The modules for suites and coverage. Most guests never need them, so they are not in the plain
   * snapshot.
   */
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
          "suite/preload",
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
  static final String HASH = Hashes.sha256(SITE + Hashes.sha256(CONTENTS));

  private GuestPackage() {}

  /** The files that suites and coverage need, which are read on first use. */
  static final class SuiteFiles {
    /** The content of each file, by its path in the guest. */
    static final Map<String, byte[]> CONTENTS = read();

    static final String HASH = Hashes.sha256(List.copyOf(CONTENTS.values()));

    private SuiteFiles() {}

    private static Map<String, byte[]> read() {
      List<String> names = new ArrayList<>();
      SUITE_MODULES.forEach(module -> names.add("/junit_pyodide/" + module + ".py"));
      PLUGIN_FILES.forEach(file -> names.add("/pytest_pyodide/" + file));
      Map<String, byte[]> files = new LinkedHashMap<>();
      names.forEach(name -> files.put(ROOT + name, Resources.bytes("guest/python" + name)));
      return Collections.unmodifiableMap(files);
    }
  }

  /** Writes the modules that suites and coverage need into a guest. */
  public static void writeSuiteModules(Connection connection) {
    SetupRequests.ask(
        connection,
        new WriteFiles(List.copyOf(SuiteFiles.CONTENTS.keySet()), List.of()),
        List.copyOf(SuiteFiles.CONTENTS.values()),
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
