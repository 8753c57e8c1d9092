package io.github.junitpyodide.internal.formats.toml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

class TomlDocumentProperties {
  /** The property replaces {@code @} by a key that no other piece has. */
  @Provide
  Arbitrary<List<String>> pieces() {
    return Arbitraries.of(
            "\n",
            " \t\r\n",
            "# it's \"\"\" [\n",
            "[@]\n",
            "@ = '#' # '''\r\n",
            "@ = \"\\\"#\\\\\"\n",
            "@ = ''\n",
            "@ = '''\n\n# kept\n\n''''\n",
            "@ = \"\"\"a\\\n\n# \\\"\"\"\n\n\"\"\"\n",
            "@ = [\n\n# ]\n1,\n\n]\n",
            "@ = {\n# }\n\n@ = 1 }\n",
            "@ = 1",
            "@ = \"open\n")
        .list()
        .ofMaxSize(8);
  }

  @Property(seed = "1", tries = 500)
  void leavingOutBlankLinesChangesNoValueOrLine(@ForAll("pieces") List<String> pieces)
      throws TomlException {
    StringBuilder text = new StringBuilder();
    pieces.forEach(piece -> text.append(piece.replace("@", "k" + text.length())));
    TomlParseResult expected = Toml.parse(text.toString());
    if (expected.hasErrors()) {
      assertThatThrownBy(() -> TomlDocument.parse(text.toString()))
          .isInstanceOfSatisfying(
              TomlException.class,
              e -> assertThat(e.line()).isEqualTo(expected.errors().get(0).position().line()));
      return;
    }
    TomlDocument document = TomlDocument.parse(text.toString());
    assertThat(document.root().toJson()).isEqualTo(expected.toJson());
    for (List<String> key : expected.keyPathSet(true)) {
      assertThat(document.lineOf(document.root().inputPositionOf(key)))
          .isEqualTo(expected.inputPositionOf(key).line());
    }
  }
}
