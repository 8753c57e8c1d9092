package io.github.junitpyodide.internal.formats.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.testing.NeedsPyodide;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;

/** Holds versions, specifiers, markers and tags to the answers of Python's packaging. */
@NeedsPyodide
class PackagingProperties {
  private static final String PACKAGING = "packaging==26.4";
  private static final Target GUEST = new Target("3.13.2", "4.0.9", "2025_0");

  private static Process python;
  private static Writer questions;
  private static BufferedReader answers;

  @BeforeContainer
  static void startPython() throws Exception {
    String executable = File.separatorChar == '\\' ? "python" : "python3";
    Path library = Path.of("target", PACKAGING.replace("==", "-")).toAbsolutePath();
    if (!Files.exists(library)) {
      Process pip =
          new ProcessBuilder(executable, "-m", "pip", "install", "--target=" + library, PACKAGING)
              .redirectErrorStream(true)
              .start();
      String log = new String(pip.getInputStream().readAllBytes(), UTF_8);
      assertThat(pip.waitFor()).as(log).isZero();
    }
    Path script = Path.of(PackagingProperties.class.getResource("packaging_oracle.py").toURI());
    ProcessBuilder builder =
        new ProcessBuilder(executable, script.toString()).redirectErrorStream(true);
    builder.environment().put("PYTHONPATH", library.toString());
    python = builder.start();
    questions = python.outputWriter(UTF_8);
    answers = python.inputReader(UTF_8);
  }

  @AfterContainer
  static void stopPython() {
    python.destroy();
  }

  private static void agree(Supplier<Object> ours, String... question) throws IOException {
    questions.write(String.join("\t", question) + "\n");
    questions.flush();
    String answer;
    try {
      answer = ours.get().toString();
    } catch (IllegalArgumentException e) {
      answer = "invalid";
    }
    assertThat(answer).as("%s", List.of(question)).isEqualTo(answers.readLine());
  }

  @Property(seed = "1", tries = 3000)
  void versionsHaveTheSameNormalForm(@ForAll("spellings") String text) throws IOException {
    agree(() -> Version.parse(text), "normal", text);
  }

  @Property(seed = "2", tries = 5000)
  void versionsHaveTheSameOrder(@ForAll("versions") String a, @ForAll("versions") String b)
      throws IOException {
    agree(() -> Integer.signum(Version.parse(a).compareTo(Version.parse(b))), "order", a, b);
  }

  @Property(seed = "3", tries = 30000)
  void specifiersHoldTheSameVersions(
      @ForAll("specifiers") String specifier, @ForAll("versions") String version)
      throws IOException {
    agree(() -> Specifier.parse(specifier).contains(version), "contains", specifier, version);
  }

  @Property(seed = "4", tries = 10000)
  void requirementsMeanTheSame(@ForAll("requirements") String text, @ForAll("extras") String extra)
      throws IOException {
    agree(
        () -> {
          Requirement parsed = Requirement.parse(text);
          return parsed.key()
              + " "
              + String.join(",", new TreeSet<>(parsed.extras()))
              + " "
              + parsed.specifier().contains("1.1")
              + " "
              + parsed.marker().holds(GUEST, extra);
        },
        "requirement",
        text,
        extra);
  }

  @Property(seed = "5", tries = 2000)
  void tagsHaveTheSameRank(@ForAll("wheelNames") String name) throws IOException {
    agree(() -> WheelName.parse(name).rank(GUEST), "rank", name);
  }

  private static Arbitrary<String> of(String choices) {
    return Arbitraries.of(choices.split("\\|", -1));
  }

  @SafeVarargs
  private static Arbitrary<String> sequence(Arbitrary<String>... parts) {
    List<Arbitrary<String>> list = new ArrayList<>();
    for (Arbitrary<String> part : parts) {
      list.add(part);
    }
    return Combinators.combine(list).as(texts -> String.join("", texts));
  }

  @Provide
  Arbitrary<String> spellings() {
    return sequence(
        of("||v|V| |1!|0!|!"),
        of("1|01.0|2.10.3|1.|99999999999999999999"),
        of("|||a|-ALPHA.1|b2|_c|rc01|pre|.preview-3|x"),
        of("|||-1|.post|post2|-r.3|rev|-"),
        of("|||dev|.dev1|-DEV_2"),
        of("|||+a|+A-01_b|+|+a..b| "));
  }

  @Provide
  Arbitrary<String> versions() {
    return sequence(
        of("|||||||1!"),
        of("1|1.0|1.0.0|1.1|1.0.1|2"),
        of("|||a1|a2|b1|rc1"),
        of("||.post0|.post1"),
        of("||.dev0|.dev1"),
        of("||||+a|+1|+a.2|+10"));
  }

  @Provide
  Arbitrary<String> specifiers() {
    Arbitrary<String> clause =
        sequence(of("==|!=|<|<=|>|>=|~=|===|> |="), versions(), of("|||||.*"));
    return Arbitraries.oneOf(
        clause,
        clause,
        sequence(of("==|!="), of("1|1.0|1.0.0|1!1|2.0"), of(".*")),
        sequence(clause, of(",|, "), clause));
  }

  @Provide
  Arbitrary<String> extras() {
    return of("|test|My_Extra");
  }

  @Provide
  Arbitrary<String> requirements() {
    Arbitrary<String> operator = of("==| != |<| <= | > |>=| in | not in ");
    Arbitrary<String> version = of("'3.13'|\"3.9\"|'3.13.2'|'3.13.*'|'4'|'3.14.0a1'|'2.7 3.13'");
    Arbitrary<String> versioned =
        of("python_version|python_full_version|platform_release|implementation_version");
    Arbitrary<String> text =
        of("'emscripten'|'win32'|\"posix\"|'wasm32 x86'|'CPython'|'test'|'my.extra'|''");
    Arbitrary<String> variable =
        of(
            "sys_platform|os.name|platform_machine|python_implementation|platform_system|extra|extra");
    Arbitrary<String> atom =
        Arbitraries.oneOf(
            sequence(versioned, operator, version),
            sequence(of("'3.9'|'3.13'|'4.0.9'"), operator, versioned),
            sequence(variable, operator, text),
            sequence(text, operator, variable));
    Arbitrary<String> logic = of(" and | or ");
    Arbitrary<String> marker =
        Arbitraries.oneOf(
            atom,
            sequence(atom, logic, atom, logic, atom),
            sequence(of("(|( |"), atom, logic, atom, of(")"), logic, atom),
            of("nonsense == 'a'|os_name|os_name == 'a"));
    return sequence(
        of("a|My.Lib|x_-y|a1|a|b|-a"),
        of("||[b]| [B_c, d]|[]|[b,]"),
        of("||>=1| (>=1,<2)|==1.0.*|~=1.0| 1.0| @ https://example.invalid/a.whl "),
        Arbitraries.oneOf(of(""), sequence(of(";|; "), marker), sequence(of("; "), marker)));
  }

  @Provide
  Arbitrary<String> wheelNames() {
    return sequence(
        of("a-1.0-|a_b-2-7x-"),
        of("py3|py2.py3|py2|py313|py314|py30|cp313|cp312|cp39|cp314|cp31|pp313"),
        of("-none-|-abi3-|-cp313-|-cp312-|-cp313t-"),
        of(
            "any|pyodide_2025_0_wasm32|pyemscripten_2025_0_wasm32|emscripten_4_0_9_wasm32|emscripten_4_0_8_wasm32|pyodide_2024_0_wasm32|linux_x86_64.pyodide_2025_0_wasm32|manylinux2014_x86_64"),
        of(".whl"));
  }
}
