package io.github.junitpyodide;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.Lines;
import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.opentest4j.AssertionFailedError;

/** Holds the manual to the code that the tests and the sample run. */
class DocsTest {
  private static final Path ROOT = Path.of(System.getProperty("test.root"));

  private static List<Path> files(String extension, String... directories) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String directory : directories) {
      try (Stream<Path> tree = Files.walk(ROOT.resolve(directory))) {
        tree.filter(file -> file.toString().endsWith(extension)).forEach(files::add);
      }
    }
    return files;
  }

  static List<Path> pages() throws IOException {
    return files(".md", "README.md", "docs");
  }

  private static String squeezed(String code) {
    return code.replaceAll("\\s+", "");
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```$")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @Test
  void everyJavaExampleIsPartOfATest() throws IOException {
    StringBuilder tests = new StringBuilder();
    for (Path source :
        files(".java", "sample-packages/src", "junit-pyodide/src/test", "fixtures/consumer")) {
      // A class that fails on purpose cannot be named as a test.
      tests.append(squeezed(Files.readString(source).replace("MsgspecFixture", "MsgspecTest")));
    }
    List<String> examples = new ArrayList<>();
    for (Path page : pages()) {
      examples.addAll(blocks(page, "java"));
    }
    for (String type : List.of("RunInPyodide", "PyodideMatrix", "RegressionFor", "PythonSuite")) {
      examples.add(javadocExample(type));
    }
    assertThat(examples)
        .isNotEmpty()
        .filteredOn(example -> tests.indexOf(squeezed(example)) < 0)
        .isEmpty();
  }

  /**
   * Returns the example in a type's Javadoc. Its last brace is left out, because the class that it
   * shows may have further members.
   */
  private static String javadocExample(String type) throws IOException {
    Matcher example =
        Pattern.compile("(?s)<pre>\\{@code\n(.*?)}\\s+\\* }</pre>")
            .matcher(
                Files.readString(
                    ROOT.resolve(
                        "junit-pyodide/src/main/java/io/github/junitpyodide/" + type + ".java")));
    assertThat(example.find()).as("The Javadoc of %s has an example", type).isTrue();
    return example.group(1).replaceAll("(?m)^ \\*", "");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    for (Matcher link =
            Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]*))?\\)").matcher(Files.readString(page));
        link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(
                        line ->
                            line.toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\w -]", "")
                                .strip()
                                .replace(' ', '-')))
            .contains(link.group(2));
      }
    }
  }

  @Test
  void everyConfigurationKeyIsListed() throws IOException {
    Path page = ROOT.resolve("docs/configuration.md");
    assertThat(
            Pattern.compile("(?m)^\\| `([a-z.]+)` \\|")
                .matcher(Files.readString(page))
                .results()
                .map(row -> row.group(1)))
        .containsExactlyInAnyOrderElementsOf(Configuration.KEYS);
  }

  @Test
  @NeedsPyodide
  void theReadmeShowsARealFailure() throws IOException {
    AssertionFailedError failure =
        Kit.run(MsgspecFixture.class, Engine.NODE).failure("decodes", AssertionFailedError.class);
    int line = failure.getStackTrace()[0].getLineNumber();
    int above = Lines.of(MsgspecFixture.class, "class MsgspecFixture {") - 2;
    String real =
        (failure + "\n    at " + failure.getStackTrace()[0] + "\n")
            .replace(":" + line, ":" + (line - above));
    assertThat(blocks(ROOT.resolve("README.md"), "text"))
        .contains(
            real.replace("io.github.junitpyodide.", "")
                .replace("Fixture", "Test")
                .replaceAll("Node [\\d.]+", "Node 20.20.2"));
  }
}
