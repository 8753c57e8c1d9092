package io.github.junitpyodide.internal.formats.toml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.testing.Jvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class TomlDocumentTest {
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void manyBlankLinesAndCommentsAreReadQuickly() throws TomlException {
    String filler = "\n# comment\n".repeat(100_000);
    TomlDocument document = TomlDocument.parse(filler + "a = [1" + filler + "]\nb = 2");
    assertThat(document.lineOf(document.root().inputPositionOf("b"))).isEqualTo(400_002);
  }

  @Test
  void namesBothLinesOfADuplicateKeyBeforeALaterMistake() {
    assertThatThrownBy(() -> TomlDocument.parse("# comment\n\na = 1\n\na = 2\nb = = 3\n"))
        .hasMessage("is not valid TOML: a previously defined at line 3, column 1")
        .isInstanceOfSatisfying(TomlException.class, e -> assertThat(e.line()).isEqualTo(5));
  }

  @Test
  void namesTheLineOfABracketThatIsNotClosed() {
    assertThatThrownBy(() -> TomlDocument.parse("# comment\n\na = [\n\n  1,\n"))
        .hasMessageContaining("opened at line 3, column 5");
  }

  @Test
  void saysWhenTheHeapIsTooSmall() throws Exception {
    Process jvm = Jvm.command(LargeArray.class, "-Xmx16m").redirectErrorStream(true).start();
    assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8))
        .contains("TomlException: does not fit in the JVM's heap. Raise -Xmx");
  }

  static final class LargeArray {
    public static void main(String[] args) throws TomlException {
      TomlDocument.parse("a = [" + "1,".repeat(500_000) + "]");
    }
  }
}
