package io.github.junitpyodide.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.wheel.PackageLoader;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.spec.Configuration;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.Pipeline;
import io.github.junitpyodide.internal.run.Session;
import io.github.junitpyodide.testing.NeedsPyodide;
import io.github.junitpyodide.testing.Sessions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same packages go through stock Pyodide's {@code loadPackage} and through this library. */
@EnabledIfSystemProperty(named = "test.engines", matches = ".*NODE.*")
@NeedsPyodide
class LoaderTest {
  private TestSpec request;

  @ParameterizedTest
  @ValueSource(strings = {"0.25.1", "0.26.4", "0.27.8", "0.28.3", "0.29.5", "314.0.8", "315.0.0a2"})
  void loadsAsStockPyodideDoes(String version, @TempDir Path directory) throws Exception {
    request = new TestSpec(directory).on(version);
    Release release = ReleaseChooser.named(request.inputs()).get(0);
    LoaderCases cases = new LoaderCases(request.directory, release);
    request.lockfile = cases.lockfile().toString();
    FutureTask<List<String>> stockRun =
        new FutureTask<>(
            () -> StockPyodide.loadEach(Path.of(request.dist), cases.lockfile(), cases.names()));
    new Thread(stockRun).start();

    List<String> accepted = new ArrayList<>(cases.names().stream().filter(this::plans).toList());
    assertThat(accepted.remove(LoaderCases.UNDEFINED)).isTrue();
    List<String> ours = stateAfterLoading(accepted);
    // The undefined symbol needs a boot of its own, so only two releases try it. Pyodide 0.27
    // checks symbols after the last package, and 314 checks them at once.
    if (List.of("0.27.8", "314.0.8").contains(version)) {
      assertThatThrownBy(() -> stateAfterLoading(List.of(LoaderCases.UNDEFINED)))
          .isInstanceOf(PyodideSetupException.class)
          .hasMessageContainingAll("cannot be loaded", "a.so", LoaderCases.UNDEFINED + "nowhere");
    }

    List<String> stock = stockRun.get();
    SoftAssertions softly = new SoftAssertions();
    for (String name : cases.names()) {
      List<String> expected = new ArrayList<>();
      if (accepted.contains(name)) {
        expected.add("loaded " + name);
        expected.addAll(linesOf(name, ours));
        softly.assertThat(linesOf(name, stock)).containsExactlyInAnyOrderElementsOf(expected);
      } else {
        softly.assertThat(linesOf(name, stock)).contains("failed " + name);
      }
    }
    softly.assertAll();
    assertKnownOutcomes(release.loader(), accepted, String.join("\n", ours));
  }

  /** Guards against a comparison in which both sides say nothing, or refuse everything. */
  private static void assertKnownOutcomes(PackageLoader loader, List<String> loaded, String state) {
    assertThat(state).contains("call zzthrowszzhas gives 1", "call zzlazyzza gives an error");
    assertThat(loaded.contains("zzlinuxzz")).isEqualTo(loader == PackageLoader.SINCE_0_27);
    assertThat(state.contains("global zzstdlibzzb")).isEqualTo(loader == PackageLoader.SINCE_0_25);
    assertThat(state.contains("file /share/zzdatazz.py"))
        .isEqualTo(loader != PackageLoader.SINCE_0_25);
    assertThat(loaded).filteredOn(name -> name.contains("random")).hasSizeBetween(20, 57);
  }

  private static List<String> linesOf(String name, List<String> lines) {
    return lines.stream().filter(line -> line.contains(name)).toList();
  }

  private boolean plans(String name) {
    request.packages = List.of(name);
    try {
      request.plan();
      return true;
    } catch (PyodideSetupException e) {
      assertThat(e).hasMessageContainingAll("would not load", name);
      return false;
    }
  }

  private List<String> stateAfterLoading(List<String> packages) throws Exception {
    RunSpec spec =
        RunSpec.builder(Configuration.of(Map.of("junit.pyodide.offline", "true")))
            .engine(Engine.NODE)
            .dist(request.dist)
            .lockfile(request.lockfile)
            .packages(packages)
            .build();
    try (Session session = Sessions.of(spec);
        Interpreter interpreter =
            session
                .interpreters()
                .create(
                    "",
                    Pipeline.plan(
                            new Cell(session, spec, MatrixEntry.NONE),
                            Optional.empty(),
                            BootHints.NONE)
                        .setup(),
                    BootHints.NONE)) {
      ScopedPyodide py = new ScopedPyodide(new Scope("", null, interpreter, Scope.Lifetime.TEST));
      py.set("source", Files.readString(Path.of(getClass().getResource("guest-state.js").toURI())));
      py.run("import pyodide_js; from pyodide.code import run_js");
      return py.eval("run_js(source)(pyodide_js)", String.class).lines().toList();
    }
  }
}
