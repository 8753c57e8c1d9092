package io.github.junitpyodide.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * How a run of Maven has ended.
 *
 * @param cases each test of Surefire's XML, as its outcome and its name
 * @param counts the sums of the XML's own counts
 */
record Build(int status, String log, List<String> cases, Map<String, Integer> counts) {
  static Build read(int status, String log, Path reports) throws Exception {
    assertThat(reports).as(log).isDirectory();
    Build build = new Build(status, log, new ArrayList<>(), new TreeMap<>());
    try (var files = Files.newDirectoryStream(reports, "TEST-*.xml")) {
      for (Path file : files) {
        Element root =
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
        boolean hasSeveral = root.getTagName().equals("testsuites");
        (hasSeveral ? elements(root, "testsuite") : Stream.of(root)).forEach(build::add);
      }
    }
    return build;
  }

  private void add(Element suite) {
    for (String count : List.of("tests", "failures", "errors", "skipped")) {
      counts.merge(count, Integer.parseInt(suite.getAttribute(count)), Integer::sum);
    }
    elements(suite, "testcase")
        .forEach(test -> cases.add(outcome(test) + " " + test.getAttribute("name")));
  }

  private static String outcome(Element test) {
    return Stream.of("failure", "error", "skipped")
        .flatMap(kind -> elements(test, kind))
        .map(
            ending ->
                ending.getTagName().equals("error")
                    ? ending.getAttribute("type").replaceAll(".*\\.", "")
                    : ending.getTagName())
        .findFirst()
        .orElse("passed");
  }

  private static Stream<Element> elements(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(index -> (Element) nodes.item(index));
  }
}
