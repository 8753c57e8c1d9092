package io.github.junitpyodide.internal.run.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A {@code testsuite} of JUnit XML. */
public record XmlSuite(String name, List<XmlCase> cases) {
  /**
   * A {@code testcase}. Its outcome is a {@link Outcome#basic} one. The type, message and text are
   * not written for a pass.
   */
  public record XmlCase(
      String className,
      String name,
      Duration duration,
      Outcome outcome,
      String type,
      String message,
      String text) {}

  /** Returns a whole XML file with these suites, in UTF-8. */
  public static byte[] document(List<XmlSuite> suites) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      XMLStreamWriter xml =
          XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "UTF-8");
      xml.writeStartDocument("UTF-8", "1.0");
      start(xml, "testsuites");
      for (XmlSuite suite : suites) {
        suite.write(xml);
      }
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
    return bytes.toByteArray();
  }

  private void write(XMLStreamWriter xml) throws XMLStreamException {
    start(
        xml,
        "testsuite",
        "name",
        name,
        "tests",
        cases.size(),
        "failures",
        count(Outcome.FAILED),
        "errors",
        count(Outcome.ERROR),
        "skipped",
        count(Outcome.SKIPPED),
        "time",
        seconds(cases.stream().map(XmlCase::duration).reduce(Duration.ZERO, Duration::plus)));
    for (XmlCase test : cases) {
      start(
          xml,
          "testcase",
          "classname",
          test.className(),
          "name",
          test.name(),
          "time",
          seconds(test.duration()));
      if (test.outcome() != Outcome.PASSED) {
        String element = test.outcome() == Outcome.FAILED ? "failure" : test.outcome().word();
        start(xml, element, "message", test.message(), "type", test.type());
        xml.writeCharacters(legal(test.text()));
        xml.writeEndElement();
      }
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private long count(Outcome outcome) {
    return cases.stream().filter(test -> test.outcome() == outcome).count();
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

  /** Escapes what XML cannot hold: most control characters, and half of a surrogate pair. */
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
