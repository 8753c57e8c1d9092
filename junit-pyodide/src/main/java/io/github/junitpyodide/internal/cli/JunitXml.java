package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonException;
import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.FailureText;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.AtomicFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * Writes the results of the {@code test} command as JUnit XML, with one test suite for each
 * release.
 */
final class JunitXml {
  private JunitXml() {}

  /** Finds out before the run that the file can be written, and leaves no stale results in it. */
  static void prepare(Path file) {
    write(file, List.of());
  }

  static void write(Path file, List<CellResults> cells) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      start(xml, "testsuites");
      for (CellResults cell : cells) {
        suite(xml, cell, cells.size() > 1);
      }
      xml.writeEndDocument();
      xml.close();
      if (Files.isDirectory(file)) {
        throw new IOException("it is a directory");
      }
      AtomicFiles.write(file, bytes.toByteArray());
    } catch (XMLStreamException | IOException e) {
      throw new PyodideSetupException(
          "--junit-xml names " + file + ", which cannot be written (" + e + "). Name another file.",
          e);
    }
  }

  private static void suite(XMLStreamWriter xml, CellResults cell, boolean isMatrix)
      throws XMLStreamException {
    start(
        xml,
        "testsuite",
        "name",
        cell.runtime(),
        "tests",
        cell.results().size(),
        "failures",
        cell.count(TestResult.Status.FAILED),
        "errors",
        cell.count(TestResult.Status.ERROR),
        "skipped",
        cell.count(TestResult.Status.SKIPPED, TestResult.Status.XFAILED),
        "time",
        seconds(
            cell.results().stream()
                .map(TestResult::duration)
                .reduce(Duration.ZERO, Duration::plus)));
    for (TestResult result : cell.results()) {
      // CI servers merge the cases of one class and name, so the release is part of the class.
      String className = className(result.id()) + (isMatrix ? " [" + cell.runtime() + "]" : "");
      start(
          xml,
          "testcase",
          "classname",
          className,
          "name",
          result.id(),
          "time",
          seconds(result.duration()));
      if (result.failure().isPresent()) {
        Throwable failure = result.failure().get();
        String element =
            switch (result.status()) {
              case FAILED -> "failure";
              case ERROR -> "error";
              default -> "skipped";
            };
        start(
            xml,
            element,
            "message",
            FailureText.headline(result),
            "type",
            failure instanceof PythonException python
                ? python.pythonType()
                : failure.getClass().getSimpleName());
        xml.writeCharacters(legal(FailureText.explanation(result)));
        xml.writeEndElement();
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  /** As pytest makes it: the dotted path of the file, and the classes. */
  private static String className(String id) {
    List<String> parts =
        new ArrayList<>(List.of(id.replaceFirst("(?s)(::[^\\[]*)\\[.*", "$1").split("::", -1)));
    parts.set(0, parts.get(0).replaceFirst("\\.py$", "").replace('/', '.'));
    return String.join(".", parts.subList(0, Math.max(1, parts.size() - 1)));
  }

  private static void start(XMLStreamWriter xml, String name, Object... attributes)
      throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(name);
    for (int at = 0; at < attributes.length; at += 2) {
      xml.writeAttribute((String) attributes[at], legal(String.valueOf(attributes[at + 1])));
    }
  }

  private static String seconds(Duration duration) {
    return String.format(Locale.ROOT, "%.3f", duration.toNanos() / 1e9);
  }

  /** XML has no way to hold most control characters, or half of a surrogate pair. */
  private static String legal(String text) {
    StringBuilder legal = new StringBuilder();
    text.codePoints()
        .forEach(
            point -> {
              if ((point < ' ' && point != '\n' && point != '\t')
                  || (point >= 0xd800 && point <= 0xdfff)
                  || point == 0xfffe
                  || point == 0xffff) {
                legal.append(
                    String.format(Locale.ROOT, point < ' ' ? "\\x%02x" : "\\u%04x", point));
              } else {
                legal.appendCodePoint(point);
              }
            });
    return legal.toString();
  }
}
