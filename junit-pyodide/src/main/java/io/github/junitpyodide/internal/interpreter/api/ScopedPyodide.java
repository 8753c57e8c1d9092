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
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.interpreter.value.ToPython;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Pyodide} that works in whichever scope is active inside the one it was made for. */
public class ScopedPyodide implements Pyodide {
  private static final int KEPT_FOR_RESULTS = 4_000_000;
  private static final int MOST_STEPS = 10_000;
  private static final StackWalker CALLERS =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final Scope home;

  /** For a class or a test. */
  public ScopedPyodide(Scope home) {
    this.home = home;
  }

  /** The scope that a call would work in now. */
  public Scope scope() {
    return home.active();
  }

  @Override
  public PythonResult run(String source) {
    return run(source, Mode.STATEMENTS);
  }

  @Override
  public PythonResult run(String source, Mode mode) {
    Call call =
        Call.run(
            snippet(source),
            (mode == Mode.TRACE ? Mode.STATEMENTS : mode).name().toLowerCase(Locale.ROOT));
    if (mode == Mode.TRACE) {
      call.with("trace", MOST_STEPS);
    }
    Transcript transcript = new Transcript(KEPT_FOR_RESULTS);
    Scope.Reply reply = home.active().call(call, mode == Mode.EXPRESSION, transcript);
    List<PythonResult.Step> steps =
        mode != Mode.TRACE
            ? List.of()
            : reply.message().fields().objects("trace").stream()
                .map(
                    step ->
                        new PythonResult.Step(
                            (int) step.number("line"),
                            step.text("text"),
                            step.object("changes").asTexts()))
                .toList();
    return new RunResult(
        transcript.stdout(),
        transcript.stderr(),
        transcript.parts(),
        Optional.ofNullable(reply.handle()).map(GuestObject::new),
        steps);
  }

  @Override
  public <T> @Nullable T eval(String expression, Class<T> type) {
    return Values.fetch(home.active(), Call.run(snippet(expression), "expression"), type);
  }

  @Override
  public <T> @Nullable T eval(String expression, TypeReference<T> type) {
    return Values.fetch(home.active(), Call.run(snippet(expression), "expression"), type.getType());
  }

  @Override
  public PythonObject eval(String expression) {
    return Values.keep(home.active(), Call.run(snippet(expression), "expression"));
  }

  @Override
  public void set(String name, @Nullable Object value) {
    Scope scope = home.active();
    ToPython values = Values.writer(scope);
    scope.call(
        new Call("set")
            .with("names", Collections.singletonMap(requireNonNull(name), values.write(value)))
            .withBlobs(values.blobs()));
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
    return home.active().terminal().settings();
  }

  @Override
  public PyodideRuntime runtime() {
    return home.active().start();
  }

  @Override
  public String toString() {
    return "Pyodide of " + home.name();
  }

  private static PythonSource snippet(String source) {
    StackWalker.StackFrame caller =
        CALLERS
            .walk(
                frames ->
                    frames
                        .filter(frame -> frame.getDeclaringClass() != ScopedPyodide.class)
                        .findFirst())
            .orElseThrow();
    return PythonSource.ofSnippet(source, caller);
  }

  private record RunResult(
      String stdout,
      String stderr,
      List<OutputPart> parts,
      Optional<PythonObject> value,
      List<Step> trace)
      implements PythonResult {}
}
