package io.github.junitpyodide.internal.interpreter.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import io.github.junitpyodide.OutputPart;
import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideFiles;
import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.PyodideStreams;
import io.github.junitpyodide.PythonObject;
import io.github.junitpyodide.PythonResult;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunSnippet;
import io.github.junitpyodide.internal.interpreter.protocol.Request.SetGlobals;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Pyodide} for a scope. Each call runs in the innermost scope that is active
 * inside that scope, so a class's instance works in the running test.
 */
public class ScopedPyodide implements Pyodide {
  private static final int KEPT_FOR_RESULTS = 4_000_000;

  private static final StackWalker CALLERS =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final Scope home;

  /** Creates the instance for the scope of a class or a test. */
  public ScopedPyodide(Scope home) {
    this.home = home;
  }

  /** Returns the scope in which a call would run now. */
  public Scope scope() {
    return home.active();
  }

  @Override
  public PythonResult run(String source) {
    return run(source, Mode.STATEMENTS);
  }

  @Override
  public PythonResult run(String source, Mode mode) {
    Call call = Call.of(new RunSnippet(snippet(source), mode));
    Transcript transcript = new Transcript(KEPT_FOR_RESULTS);
    Scope.CallResult result = home.active().call(call, mode == Mode.EXPRESSION, transcript);
    List<PythonResult.Step> steps =
        mode != Mode.TRACE
            ? List.of()
            : result.reply().trace().stream()
                .map(
                    step ->
                        new PythonResult.Step(
                            step.location().line(), step.location().text(), step.changes()))
                .toList();
    return new RunResult(
        transcript.stdout(),
        transcript.stderr(),
        transcript.parts(),
        Optional.ofNullable(result.handle()).map(GuestObject::new),
        steps);
  }

  @Override
  public <T> @Nullable T eval(String expression, Class<T> type) {
    return Values.fetch(home.active(), evaluation(expression), type);
  }

  @Override
  public <T> @Nullable T eval(String expression, TypeReference<T> type) {
    return Values.fetch(home.active(), evaluation(expression), type.getType());
  }

  @Override
  public PythonObject eval(String expression) {
    return Values.keep(home.active(), evaluation(expression));
  }

  @Override
  public void set(String name, @Nullable Object value) {
    Scope scope = home.active();
    ToPython values = Values.writer(scope);
    scope.call(
        Call.of(
            new SetGlobals(Collections.singletonMap(requireNonNull(name), values.write(value))),
            values.blobs()));
  }

  @Override
  public <T> T bind(String module, Class<T> api) {
    return ModuleBinding.create(home, module, api);
  }

  @Override
  public PyodideFiles files() {
    return new GuestFiles(home);
  }

  @Override
  public PyodideStreams streams() {
    return home.active().output().settings();
  }

  @Override
  public PyodideRuntime runtime() {
    return home.active().start();
  }

  @Override
  public String toString() {
    return "Pyodide of " + home.name();
  }

  private Call evaluation(String expression) {
    return Call.of(new RunSnippet(snippet(expression), Mode.EXPRESSION));
  }

  private PythonSource snippet(String source) {
    StackWalker.StackFrame caller =
        CALLERS
            .walk(
                frames ->
                    frames
                        .filter(frame -> frame.getDeclaringClass() != ScopedPyodide.class)
                        .findFirst())
            .orElseThrow();
    return PythonSource.ofSnippet(home.interpreter().nextSnippetNumber(), source, caller);
  }

  private record RunResult(
      String stdout,
      String stderr,
      List<OutputPart> parts,
      Optional<PythonObject> value,
      List<Step> trace)
      implements PythonResult {}
}
