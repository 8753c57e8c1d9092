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
          "_text",
          "_trace",
          "_values");
  static final List<String> PATHS =
      MODULES.stream().map(name -> ROOT + "/junit_pyodide/" + name + ".py").toList();
  static final List<byte[]> CONTENTS =
      MODULES.stream()
          .map(name -> Resources.bytes("guest/python/junit_pyodide/" + name + ".py"))
          .toList();
  static final String HASH =
      Hashes.sha256(
          CONTENTS.stream()
              .map(content -> new String(content, UTF_8))
              .collect(Collectors.joining("\0")));

  private GuestPackage() {}
}
