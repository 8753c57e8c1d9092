package io.github.junitpyodide.internal.interpreter.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.LiteralTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class JavaLiteralsProperties {

  @Provide
  Arbitrary<String> textBlocks() {
    return Arbitraries.of(
            "a", " ", "\t", "\n", "\n    ", "\\n", "\\\\", "\\\"", "'", "//", "/*", "\\\n", "\\s",
            "\\101", "\\u00e9", "é", "\"x")
        .list()
        .ofMaxSize(20)
        .map(pieces -> "\"\"\"\n  start" + String.join("", pieces) + "\"\"\"");
  }

  @Property(seed = "1", tries = 300)
  void readsWhatTheCompilerReads(@ForAll("textBlocks") String block, @ForAll boolean crlf)
      throws IOException {
    String source =
        "class A { /* \" */ char c = '\"'; // \"\n String s = " + block + " + \"end\\t\"; }";
    assertThat(JavaLiterals.in(crlf ? source.replace("\n", "\r\n") : source))
        .extracting(StringLiteral::value)
        .containsExactly(byCompiler(source));
  }

  @Property(seed = "2")
  void survivesAnyText(@ForAll("textBlocks") String block, @ForAll String noise) {
    String source =
        noise + block.substring(Math.floorMod(noise.hashCode(), block.length())) + noise;
    assertThat(JavaLiterals.in(source))
        .allSatisfy(literal -> assertThat(literal.lines()).isNotEmpty().isSorted());
  }

  @net.jqwik.api.Example
  void knowsTheLineOfEachLine() {
    String source =
        "String s = \"\"\"\n  one\\ntwo\n  three \\\n  too\n\n  five\"\"\" + \"\\n\"\n + \"six\";";
    assertThat(JavaLiterals.in(source))
        .containsExactly(
            new StringLiteral("one\ntwo\nthree too\n\nfive\nsix", List.of(2, 2, 3, 5, 6, 7)));
  }

  private static String byCompiler(String source) throws IOException {
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///A.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreErrors) {
            return source;
          }
        };
    StringBuilder value = new StringBuilder();
    // Without these options, each task searches the whole class path for processors and plugins.
    List<String> options = List.of("-proc:none", "-classpath", "");
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, diagnostic -> {}, options, null, List.of(file));
    new TreeScanner<Void, Void>() {
      @Override
      public Void visitLiteral(LiteralTree literal, Void unused) {
        value.append(literal.getValue() instanceof String text ? text : "");
        return null;
      }
    }.scan(task.parse(), null);
    return value.toString();
  }
}
