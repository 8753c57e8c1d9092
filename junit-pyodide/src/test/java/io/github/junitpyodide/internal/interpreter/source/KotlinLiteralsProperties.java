package io.github.junitpyodide.internal.interpreter.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class KotlinLiteralsProperties {
  private static final String QUOTES = "\"\"\"";

  private static Arbitrary<String> textOf(String... pieces) {
    return Arbitraries.of(pieces).list().ofMaxSize(20).map(some -> String.join("", some));
  }

  @Provide
  Arbitrary<String> rawContent() {
    return textOf("a", " ", "\n", "\\", "\\n", "'", "`", "//", "/*", "é", "\"x");
  }

  @Provide
  Arbitrary<String> brokenCode() {
    return textOf(
        "\"",
        QUOTES,
        "\\",
        "\\u12",
        "'",
        "`",
        "/*",
        "*/",
        "\n",
        " ",
        "${'$'}",
        ".trimIndent()",
        "|");
  }

  @Property(seed = "1")
  void aRawStringHasNoEscapes(@ForAll("rawContent") String content, @ForAll boolean crlf) {
    String value = "start" + content + "\"";
    String source =
        "/* /* \" */ \" */ fun `it's \"so\"`() = '\"' // \"\nval s = " + QUOTES + value + QUOTES;
    assertThat(KotlinLiterals.in(crlf ? source.replace("\n", "\r\n") : source))
        .singleElement()
        .satisfies(
            literal -> {
              assertThat(literal.value()).isEqualTo(value);
              assertThat(literal.lines()).startsWith(2).hasSize((int) value.lines().count());
            });
  }

  @Property(seed = "2")
  void survivesAnyText(@ForAll("brokenCode") String source) {
    assertThat(KotlinLiterals.in(source))
        .allSatisfy(literal -> assertThat(literal.lines()).isNotEmpty().isSorted());
  }

  @Example
  void appliesEscapesAndTrimming() {
    String source =
        String.join(
            "\n",
            "f(\"a\\n\\$\" +",
            "  \"\\u00e9\\\"\", " + QUOTES,
            "    if x:",
            "      ${'$'}y",
            "  " + QUOTES + ".trimIndent(), " + QUOTES + "one",
            "  |two" + QUOTES + ".trimMargin())");
    assertThat(KotlinLiterals.in(source))
        .containsExactly(
            new StringLiteral("a\n$é\"", List.of(1, 1)),
            new StringLiteral("if x:\n  $y", List.of(3, 4)),
            new StringLiteral("one\ntwo", List.of(5, 6)));
  }
}
