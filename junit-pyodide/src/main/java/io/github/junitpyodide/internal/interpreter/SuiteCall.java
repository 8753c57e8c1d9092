package io.github.junitpyodide.internal.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.failure.PythonErrors;
import io.github.junitpyodide.internal.interpreter.stream.Terminal;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.support.Fields;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One long call in which the guest pauses, and waits to be told what to do next. Each turn between
 * two pauses has limits of its own. Any other call on the guest first tells it to finish.
 */
public final class SuiteCall {
  /** What is not a test gets at least this, since it may have much to import. */
  private static final Duration LEAST_FOR_SET_UP = Duration.ofMinutes(5);

  private final Scope scope;
  private final Interpreter interpreter;
  private final Terminal terminal;
  private final Consumer<Turn> onFinish;
  private @Nullable Instance instance;

  /** The guest's next word, and what went wrong before it. */
  public record Turn(State state, Fields fields, Optional<Throwable> failure, String output) {}

  /** Where a guest is after a turn. */
  public enum State {
    PAUSED,
    ENDED,
    DEAD
  }

  private SuiteCall(
      Scope scope, Interpreter interpreter, Terminal terminal, Consumer<Turn> onFinish) {
    this.scope = scope;
    this.interpreter = interpreter;
    this.terminal = terminal;
    this.onFinish = onFinish;
    scope.surviveRestarts();
  }

  /**
   * On the scope's interpreter. {@code onFinish} gets the last turn of a call that was told to
   * finish.
   */
  public static SuiteCall on(Scope scope, Consumer<Turn> onFinish) {
    return new SuiteCall(scope, scope.interpreter(), scope.terminal(), onFinish);
  }

  /** On a further interpreter, which gets the scope's state. */
  public static SuiteCall beside(Scope scope, Consumer<Turn> onFinish) {
    return new SuiteCall(scope, scope.interpreter().twin(), new Terminal(true), onFinish);
  }

  /** Does work that no other call interrupts. The methods below are for use inside it. */
  public <T> T exclusively(Supplier<T> work) {
    return interpreter.exclusively(work);
  }

  /** Whether the guest waits for an answer. */
  public boolean isPaused() {
    return instance != null && instance.pausedIn() == this;
  }

  /** Starts a call, on a new guest if the last one has died. */
  public Turn begin(Call call, Optional<String> tool) {
    Instance ready = scope.ready(interpreter);
    instance = ready;
    try {
      ready.supply(tool);
    } catch (PyodideSetupException e) {
      throw scope.setupError(String.valueOf(e.getMessage()), e.getCause());
    }
    terminal.clear();
    return judge(ready.exchange(scope, call, terminal, setUpTime(), null));
  }

  /** Answers a pause that no test follows. */
  public Turn answer(Map<String, ?> fields) {
    return judge(requireNonNull(instance).resume(fields, terminal, setUpTime(), null));
  }

  /** Answers a pause with the order to run a test. */
  public Turn test(Map<String, ?> fields, @Nullable Duration cpuLimit) {
    Instance paused = requireNonNull(instance);
    terminal.clear();
    return judge(
        paused.resume(
            fields,
            terminal,
            paused.options().timeout(),
            cpuLimit == null ? null : new CpuBudget(cpuLimit)));
  }

  /** Tells a guest that waits to finish. */
  public void finish() {
    if (isPaused()) {
      terminal.clear();
      Turn turn = answer(Map.of());
      while (turn.state() == State.PAUSED) {
        turn = answer(Map.of());
      }
      onFinish.accept(turn);
    }
  }

  /** Finishes, and ends an interpreter that served only this. */
  public void close() {
    finish();
    if (interpreter != scope.interpreter()) {
      interpreter.stop();
    }
  }

  /** The host's file that a file of the guest was copied from. */
  public Optional<Path> sourceOf(String guestPath) {
    return requireNonNull(instance).copies().sourceOf(guestPath);
  }

  /** The exception for an error that a turn has in a field of its own. */
  public Throwable toJava(Fields error) {
    return new PythonErrors(requireNonNull(instance).circumstances(terminal, List.of()))
        .toJava(error, List.of());
  }

  private Duration setUpTime() {
    return Collections.max(List.of(requireNonNull(instance).options().timeout(), LEAST_FOR_SET_UP));
  }

  private Turn judge(Exchange.Outcome outcome) {
    Instance current = requireNonNull(instance);
    Fields fields = outcome.last().fields();
    terminal.output(1, fields.text("stdout").getBytes(UTF_8), true);
    terminal.output(2, fields.text("stderr").getBytes(UTF_8), true);
    Optional<Throwable> failure = ReplyTranslator.on(current, scope, terminal, outcome);
    State state =
        !current.connection().isAlive()
            ? State.DEAD
            : outcome.last().type().equals("pause") ? State.PAUSED : State.ENDED;
    current.setPausedIn(state == State.PAUSED ? this : null);
    if (state == State.DEAD) {
      interpreter.stop();
    }
    Transcript output = terminal.transcript();
    return new Turn(state, fields, failure, (output.stdout() + output.stderr()).strip());
  }
}
