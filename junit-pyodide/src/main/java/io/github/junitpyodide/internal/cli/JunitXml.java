package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.FailureText;
import io.github.junitpyodide.internal.run.report.XmlSuite;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes the results of the {@code test} command as JUnit XML, with one test suite for each cell.
 */
final class JunitXml {
  private JunitXml() {}

  /**
   * Writes an empty document before the run. That shows whether the file can be written, and
   * removes stale results.
   */
  static void prepare(Path file) {
    write(file, List.of());
  }

  static void write(Path file, List<CellResults> cells) {
    try {
      if (Files.isDirectory(file)) {
        throw new IOException("it is a directory");
      }
      AtomicFiles.write(
          file,
          XmlSuite.document(cells.stream().map(cell -> suite(cell, cells.size() > 1)).toList()));
    } catch (IOException e) {
      throw new PyodideSetupException(
          "--junit-xml names " + file + ", which cannot be written (" + e + "). Name another file.",
          e);
    }
  }

  private static XmlSuite suite(CellResults cell, boolean isMatrix) {
    // CI servers merge the cases of one class and name, so the release is part of the class.
    String suffix = isMatrix ? " [" + cell.runtime() + "]" : "";
    return new XmlSuite(
        cell.runtime(), cell.results().stream().map(result -> testCase(result, suffix)).toList());
  }

  private static XmlSuite.XmlCase testCase(TestResult result, String suffixOfClass) {
    return new XmlSuite.XmlCase(
        className(result.id()) + suffixOfClass,
        result.id(),
        result.duration(),
        result.outcome().basic(),
        result.failure().map(Failure::typeName).orElse(""),
        FailureText.headline(result),
        FailureText.explanation(result));
  }

  /**
   * Returns the class name as pytest makes it, from the dotted path of the file and the classes.
   */
  private static String className(String id) {
    List<String> parts =
        new ArrayList<>(List.of(id.replaceFirst("(?s)(::[^\\[]*)\\[.*", "$1").split("::", -1)));
    parts.set(0, parts.get(0).replaceFirst("\\.py$", "").replace('/', '.'));
    return String.join(".", parts.subList(0, Math.max(1, parts.size() - 1)));
  }
}
