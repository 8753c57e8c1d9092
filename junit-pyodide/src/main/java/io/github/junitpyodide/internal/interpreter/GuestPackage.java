package io.github.junitpyodide.internal.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Resources;
import java.util.List;
import java.util.stream.Collectors;

/** The Python package {@code junit_pyodide}, which is written into every guest. */
final class GuestPackage {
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
          "_host",
          "_limits",
          "_operations",
          "_request",
          "_scopes",
          "_server",
          "_source",
          "_stdio",
          "_switching",
          "_text",
          "_trace",
          "_values");

  /** Most guests never need these, so they are in no snapshot. */
  private static final List<String> SUITE_MODULES =
      List.of(
          "suite/__init__",
          "suite/dialogue",
          "suite/loop",
          "suite/measure",
          "suite/outcomes",
          "suite/pytest_async",
          "suite/pytest_repairs",
          "suite/pytest_reports",
          "suite/run_doctest",
          "suite/run_pytest",
          "suite/run_unittest");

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

  static Call writeSuiteModules() {
    return new Call("write").with("paths", paths(SUITE_MODULES)).withBlobs(contents(SUITE_MODULES));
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
