package io.github.junitpyodide.internal.interpreter.coverage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.PythonSuite;
import io.github.junitpyodide.PythonTest;
import io.github.junitpyodide.RunInPyodide;
import io.github.junitpyodide.internal.run.suite.SuitesTest;
import io.github.junitpyodide.internal.support.Json;
import io.github.junitpyodide.testing.Fields;
import io.github.junitpyodide.testing.Kit;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.OnEachEngine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The data files are read by the host's coverage.py. */
@NeedsPyodide
class CoverageTest {
  @RunInPyodide(
      wheels = {
        Kit.WHEELS + "tiny_pure-*.whl",
        Kit.WHEELS + "tiny_ext-*.whl",
        Kit.WHEELS + "tiny_dependent-*.whl"
      },
      files = SuitesTest.SUITES + "docs")
  static class Measured {
    @PythonTest("import tiny_pure; assert tiny_pure.greet('x')")
    void aBody() {}

    @PythonTest("import tiny_ext; tiny_ext.trap()")
    void bCrash() {}

    @TestFactory
    Stream<DynamicNode> cSuite(Pyodide py) {
      return PythonSuite.doctest(py, "docs/documented.py");
    }
  }

  @TempDir static Path tools;

  @BeforeAll
  static void installCoverage() throws Exception {
    python(
        tools, "-m", "pip", "install", "--quiet", "--target", tools.toString(), "coverage==7.18.0");
    Kit.compileForGraalWasm(Measured.class, "coverage=tiny_pure", "coverage.dir=" + tools);
  }

  private static void python(Path directory, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(List.of(File.separatorChar == '/' ? "python3" : "python"));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
    builder.environment().put("PYTHONPATH", tools.toString());
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  private static Map<Path, Fields> report(Path directory, Engine engine, String... more)
      throws Exception {
    List<String> parameters =
        new ArrayList<>(
            List.of("coverage=tiny_pure, tiny_dependent, documented", "coverage.dir=" + directory));
    parameters.addAll(List.of(more));
    Kit.run(Measured.class, engine, parameters.toArray(String[]::new))
        .assertPassed("aBody", "documented/documented", "class");
    python(directory, "-m", "coverage", "combine");
    python(directory, "-m", "coverage", "json");
    Fields files =
        Fields.of(Json.read(Files.readAllBytes(directory.resolve("coverage.json"))))
            .object("files");
    return files.asTexts().keySet().stream()
        .collect(Collectors.toMap(directory::resolve, files::object));
  }

  private static void assertMeasured(Path directory, Map<Path, Fields> files) throws IOException {
    Path copies = directory.resolve(".coverage-sources");
    Path documented = Path.of(SuitesTest.SUITES, "docs/documented.py").toRealPath();
    assertThat(files)
        .containsOnlyKeys(
            copies.resolve("tiny_pure/__init__.py"),
            copies.resolve("tiny_dependent/__init__.py"),
            documented);
    Fields functions = files.get(copies.resolve("tiny_pure/__init__.py")).object("functions");
    assertThat(functions.object("greet").object("summary").number("percent_covered"))
        .isEqualTo(100);
    assertThat(functions.object("fail").object("summary").number("percent_covered")).isZero();
    assertThat(files.get(copies.resolve("tiny_dependent/__init__.py")).texts("executed_lines"))
        .isEmpty();
    assertThat(files.get(documented).texts("executed_lines")).contains("12", "19");
  }

  @OnEachEngine
  void measuresBodiesAndSuitesAcrossACrash(Engine engine, @TempDir Path temporary)
      throws Exception {
    Path directory = Files.createDirectory(temporary.toRealPath().resolve("a b 100% #+"));
    assertMeasured(directory, report(directory, engine));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.25", "0.29", "314"})
  void measuresBranches(String version, @TempDir Path directory) throws Exception {
    Map<Path, Fields> files =
        report(directory.toRealPath(), Engine.NODE, "version=" + version, "coverage.branch=true");
    assertMeasured(directory.toRealPath(), files);
    assertThat(files.values()).allMatch(file -> file.has("executed_branches"));
  }

  @Test
  void aBadSettingIsRefused(@TempDir Path directory) throws IOException {
    assertThat(
            Kit.run(Measured.class, Engine.NODE, "coverage=tiny-pure")
                .failure("aBody", PyodideSetupException.class))
        .hasMessageContaining("import names");
    Path file = Files.createFile(directory.resolve("file"));
    assertThat(
            Kit.run(Measured.class, Engine.NODE, "coverage=tiny_pure", "coverage.dir=" + file)
                .failure("aBody", PyodideSetupException.class))
        .hasMessageContaining("junit.pyodide.coverage.dir");
  }
}
