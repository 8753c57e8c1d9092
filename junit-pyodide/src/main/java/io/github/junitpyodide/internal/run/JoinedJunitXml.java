package io.github.junitpyodide.internal.run;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Joins what several jobs have written to the one file of pytest's {@code --junitxml}. */
final class JoinedJunitXml {
  private final Map<Path, List<XmlOfCell>> files = new LinkedHashMap<>();

  @SuppressWarnings("ArrayRecordComponent") // The array is never compared or changed.
  private record XmlOfCell(String cell, byte[] xml) {}

  void add(String cell, Map<Path, byte[]> written) {
    written.forEach(
        (file, xml) ->
            files.computeIfAbsent(file, unused -> new ArrayList<>()).add(new XmlOfCell(cell, xml)));
  }

  /**
   * Rewrites each file that several jobs have written, so that it has the suites of all of them.
   */
  void write() throws IOException {
    for (Map.Entry<Path, List<XmlOfCell>> file : files.entrySet()) {
      if (file.getValue().size() > 1) {
        write(file.getKey(), file.getValue());
      }
    }
  }

  private static void write(Path file, List<XmlOfCell> parts) throws IOException {
    try (var out = Files.newOutputStream(file)) {
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(join(parts)), new StreamResult(out));
    } catch (IOException | ParserConfigurationException | SAXException | TransformerException e) {
      throw new IOException(file + " cannot be joined from its parts (" + e + ")", e);
    }
  }

  private static Document join(List<XmlOfCell> parts)
      throws IOException, ParserConfigurationException, SAXException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
    factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    DocumentBuilder parser = factory.newDocumentBuilder();
    Document joined = parser.newDocument();
    Element root = joined.createElement("testsuites");
    joined.appendChild(root);
    boolean isMatrix = parts.stream().map(XmlOfCell::cell).distinct().count() > 1;
    for (XmlOfCell part : parts) {
      Document own = parser.parse(new ByteArrayInputStream(part.xml()));
      if (isMatrix) {
        // CI servers merge cases with the same class and name, so the cell is added to the class.
        label(own.getElementsByTagName("testcase"), "classname", part.cell());
        label(own.getElementsByTagName("testsuite"), "name", part.cell());
      }
      NodeList suites = own.getElementsByTagName("testsuite");
      for (int at = 0; at < suites.getLength(); at++) {
        root.appendChild(joined.importNode(suites.item(at), true));
      }
    }
    return joined;
  }

  private static void label(NodeList live, String attribute, String cell) {
    // A NodeList searches the document again after each change, so its elements are copied first.
    List<Element> elements =
        IntStream.range(0, live.getLength()).mapToObj(at -> (Element) live.item(at)).toList();
    for (Element element : elements) {
      element.setAttribute(attribute, element.getAttribute(attribute) + " [" + cell + "]");
    }
  }
}
