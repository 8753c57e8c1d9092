package io.github.junitpyodide.internal.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.CpuBudget;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.exchange.OutputHost;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.failure.PythonErrors;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Paused;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.FinishSuite;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.RunTest;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.AfterTest;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunFramework;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.SuiteEnding;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One long call in which the guest pauses, and waits to be told what to do next. Each step between
 * two pauses has limits of its own. Any other call on the same guest first makes this call finish.
 */
public final class SteppedCall {
  /** A step that is no test gets at least this much time, because collection may import a lot. */
  private static final Duration MIN_SET_UP_TIME = Duration.ofMinutes(5);

  private final Scope scope;
  private final Interpreter interpreter;
  private final OutputRouter output;
  private final Consumer<StepResult> onFinish;
  private @Nullable RunningGuest guest;
  private @Nullable FixtureInterpreters fixtures;

  /**
   * How a step of the suite has ended.
   *
   * @param alive whether the guest can go on
   * @param failure what went wrong during the step
   */
  public record StepResult(Reply reply, boolean alive, Optional<Failure> failure, String output) {
    /** Returns where the guest waits for an answer, or null if it does not wait. */
    public @Nullable PausePoint pausedAt() {
      return alive && reply instanceof Paused paused ? paused.point() : null;
    }

    /** Returns how the session has ended, or null if it has not run to its end. */
    public @Nullable SuiteEnding ending() {
      return reply instanceof Done done && done.result() instanceof SuiteEnding ending
          ? ending
          : null;
    }
  }

  private SteppedCall(
      Scope scope, Interpreter interpreter, OutputRouter output, Consumer<StepResult> onFinish) {
    this.scope = scope;
    this.interpreter = interpreter;
    this.output = output;
    this.onFinish = onFinish;
    scope.surviveRestarts();
  }

  /**
   * Returns a call that runs on the scope's interpreter. {@code onFinish} gets the last step of a
   * call that was told to finish.
   */
  public static SteppedCall on(Scope scope, Consumer<StepResult> onFinish) {
    return new SteppedCall(scope, scope.interpreter(), scope.output(), onFinish);
  }

  /** Returns a call that runs on a new interpreter, which gets the scope's state. */
  public static SteppedCall onNewInterpreter(Scope scope, Consumer<StepResult> onFinish) {
    return new SteppedCall(
        scope,
        scope.interpreter().withSameSetup(),
        OutputRouter.echoing(scope.interpreter().progress()),
        onFinish);
  }

  /**
   * Does work while no other call can use the interpreter. Call the methods below only from such
   * work.
   */
  public <T> T exclusively(Supplier<T> work) {
    return interpreter.exclusively(work);
  }

  /** Returns whether the guest waits for an answer. */
  public boolean isPaused() {
    return guest != null && guest.pausedIn() == this;
  }

  /**
   * Starts a call, on a new guest if the last one has died.
   *
   * @param tools the packages that the framework needs beyond those of the set-up
   * @param packages what the suite's {@code selenium} fixtures can load
   */
  public StepResult begin(
      RunFramework request,
      List<PlannedPackage> tools,
      PackageSource packages,
      OutputHost outputs) {
    RunningGuest ready = scope.freeGuest(interpreter);
    guest = ready;
    Scope.CallEnding failed = scope.catchUp(interpreter, ready);
    if (failed != null) {
      return new StepResult(failed.result().reply(), false, failed.failure(), "");
    }
    try {
      ready.installer().supply(tools);
    } catch (PyodideSetupException e) {
      throw scope.setupError(String.valueOf(e.getMessage()), e.getCause());
    }
    fixtures = new FixtureInterpreters(scope, packages, tools);
    ready.connection().serveFixturesWith(fixtures);
    ready.connection().serveOutputsWith(outputs);
    output.clear();
    return conclude(ready.exchange(scope, Call.of(request), output, setUpTime(), null));
  }

  /** Answers a pause that no test follows. */
  public StepResult answer(HostAnswer answer) {
    return conclude(requireNonNull(guest).resume(answer, output, setUpTime(), null));
  }

  /** Answers a pause with the order to run a test. */
  public StepResult test(RunTest order, @Nullable Duration cpuLimit) {
    RunningGuest paused = requireNonNull(guest);
    output.clear();
    return conclude(
        paused.resume(
            order,
            output,
            paused.options().timeout(),
            cpuLimit == null ? null : new CpuBudget(cpuLimit)));
  }

  /** Tells the guest to finish the call, if the guest is paused. */
  public void finish() {
    if (isPaused()) {
      output.clear();
      StepResult step = answer(new FinishSuite());
      while (step.pausedAt() != null) {
        step = answer(new FinishSuite());
      }
      onFinish.accept(step);
    }
  }

  /** Finishes the call, and stops the interpreter if it was started for this call alone. */
  public void close() {
    finish();
    if (interpreter != scope.interpreter()) {
      interpreter.stop();
    }
  }

  /** Returns the host's file that a file of the guest was copied from. */
  public Optional<Path> sourceOf(String guestPath) {
    return requireNonNull(guest).copies().sourceOf(guestPath);
  }

  /** Returns the failure for the error that has ended a session. */
  public Failure failureOf(GuestError error) {
    return errors().failure(error);
  }

  /** Returns pytest's text for each error of a step, or nothing if that would leave a part out. */
  public List<Rendering> renderings(StepResult step) {
    List<GuestError> errors = step.reply().errors();
    Failure failure = step.failure().orElse(null);
    if (failure == null || !step.alive() || errors.isEmpty() || errors.get(0).rendering() == null) {
      return List.of();
    }
    boolean isLimitOfHost =
        failure.kind() == FailureKind.LIMIT
            && errors.stream().noneMatch(error -> error.kind() == GuestError.ErrorKind.LIMIT);
    PythonErrors described = errors();
    List<Rendering> rendered =
        errors.stream().flatMap(error -> described.rendering(error).stream()).toList();
    return !isLimitOfHost && rendered.size() == 1 + failure.others().size() ? rendered : List.of();
  }

  private PythonErrors errors() {
    return new PythonErrors(requireNonNull(guest).failureContext(output, List.of()));
  }

  private Duration setUpTime() {
    return Collections.max(List.of(requireNonNull(guest).options().timeout(), MIN_SET_UP_TIME));
  }

  private StepResult conclude(ExchangeResult result) {
    RunningGuest current = requireNonNull(guest);
    if (result.reply() instanceof Paused paused && paused.point() instanceof AfterTest test) {
      output.output(1, test.stdout().getBytes(UTF_8), true);
      output.output(2, test.stderr().getBytes(UTF_8), true);
    }
    Optional<Failure> failure = ReplyTranslator.ofSuite(current, scope, output, result);
    boolean alive = current.connection().isAlive();
    current.setPausedIn(alive && result.reply() instanceof Paused ? this : null);
    if (fixtures != null && !isPaused()) {
      fixtures.close();
    }
    if (!alive) {
      interpreter.stop();
    }
    Transcript printed = output.transcript();
    return new StepResult(
        result.reply(), alive, failure, (printed.stdout() + printed.stderr()).strip());
  }
}
