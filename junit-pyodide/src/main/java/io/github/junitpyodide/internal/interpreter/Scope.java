package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.CpuBudget;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureExceptions;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.Request.NoOperation;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunSnippet;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.support.Ids;
import io.github.junitpyodide.internal.support.Throwables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state of a test class or a test in an interpreter: a {@code __main__} that starts from its
 * parent's, its streams, and a journal of its calls.
 */
public final class Scope implements AutoCloseable {

  private final String name;
  private final @Nullable Scope parent;
  private final Interpreter interpreter;
  private final Lifetime lifetime;
  private final List<Long> path;
  private final CallJournal journal;
  private final OutputRouter output;
  private final List<String> snippets = new ArrayList<>();
  private final List<Supplier<Optional<Failure>>> closers = new CopyOnWriteArrayList<>();
  private volatile boolean replays;
  private volatile @Nullable Scope activeChild;
  private volatile @Nullable CpuBudget budget;
  private volatile @Nullable ThrownFailure lastThrown;
  private volatile boolean started;
  private volatile boolean closed;
  private volatile boolean lostGuest;

  /** What a scope stands for. */
  public enum Lifetime {
    CLASS,
    TEST,
    FACTORY
  }

  /** The reply to a call, with the handle that the call asked for. */
  public record CallResult(Done reply, @Nullable Handle handle) {}

  /**
   * A failure that has been thrown to JUnit or to the user's Java code.
   *
   * @param overran whether the host had to stop the call
   */
  public record ThrownFailure(Failure failure, Throwable exception, boolean overran) {}

  /** The guest's answer to a call, and the failure that follows from that answer. */
  record CallEnding(ExchangeResult result, Optional<Failure> failure) {}

  /** Opens a scope. Until the scope is closed, it is the {@link #active} scope of its parent. */
  public Scope(String name, @Nullable Scope parent, Interpreter interpreter, Lifetime lifetime) {
    this.name = name;
    this.parent = parent;
    this.interpreter = interpreter;
    this.lifetime = lifetime;
    this.output = OutputRouter.echoing(interpreter.progress());
    this.replays = lifetime == Lifetime.CLASS;
    this.journal = new CallJournal(lifetime != Lifetime.CLASS);
    List<Long> numbers = new ArrayList<>(parent == null ? List.of() : parent.path);
    numbers.add(Ids.next());
    this.path = List.copyOf(numbers);
    if (parent != null) {
      parent.activeChild = this;
    }
  }

  /** Returns the name of the class or test. The name is empty on the command line. */
  public String name() {
    return name;
  }

  /** Returns a set-up error that names this scope. */
  public PyodideSetupException setupError(String message, @Nullable Throwable cause) {
    return Interpreter.setupError(name, message, cause);
  }

  /** Returns the same error as {@link #setupError}, as a value. */
  public Failure setupFailure(String message, @Nullable Failure cause) {
    return Failure.of(FailureKind.SETUP, name.isEmpty() ? message : name + ": " + message, cause);
  }

  /** Returns what the scope stands for. */
  public Lifetime lifetime() {
    return lifetime;
  }

  /** Adds work to do before the scope ends. A failure of that work is a failure of the scope. */
  public void onClose(Supplier<Optional<Failure>> closer) {
    closers.add(closer);
  }

  /** Returns the present CPU limit, or null if there is none. */
  public @Nullable Duration cpuLimit() {
    CpuBudget present = budget;
    return present == null ? null : present.limit();
  }

  /** Returns the innermost scope that is open inside this scope, or this scope if none is. */
  public Scope active() {
    Scope child = activeChild;
    return child == null || child.closed ? this : child.active();
  }

  /** Returns the interpreter that the scope runs on. */
  public Interpreter interpreter() {
    return interpreter;
  }

  /** Returns the router that gets the scope's output. */
  public OutputRouter output() {
    return output;
  }

  /** Returns whether a guest has ever been ready for this scope. */
  public boolean hasStarted() {
    return started;
  }

  /** Returns whether a guest has died during a call of this scope. */
  public boolean hasLostGuest() {
    return lostGuest;
  }

  /**
   * Waits for the running call to end. If the host had to stop the last call that failed, returns
   * that call's exception.
   */
  public Optional<Throwable> lastOverrun() {
    return interpreter
        .exclusively(this::lastThrown)
        .filter(ThrownFailure::overran)
        .map(ThrownFailure::exception);
  }

  /** Returns the failure that this scope has thrown last. */
  public Optional<ThrownFailure> lastThrown() {
    return Optional.ofNullable(lastThrown);
  }

  /** Turns a failure into its exception. Use it as {@code throw scope.raise(failure)}. */
  public RuntimeException raise(Failure failure) {
    return raise(failure, false);
  }

  private RuntimeException raise(Failure failure, boolean overran) {
    Throwable exception = FailureExceptions.of(failure);
    lastThrown = new ThrownFailure(failure, exception, overran);
    return Throwables.unchecked(exception);
  }

  /** Gives all later calls one CPU limit to share. Null removes the limit. */
  public void limitCpu(@Nullable Duration limit) {
    budget = limit == null ? null : new CpuBudget(limit);
  }

  /** Boots a guest if none is running, and returns its runtime. */
  public PyodideRuntime start() {
    return interpreter.exclusively(() -> ready(interpreter).runtime());
  }

  /**
   * Records a call without making it. Scopes inside this one replay the call on their guests before
   * their own calls.
   */
  public void defer(Call call) {
    journal.add(new CallJournal.RecordedCall(call, false, cpuLimit()));
  }

  /** Makes a call, and throws what it fails with. */
  public Done call(Call call) {
    return call(call, false, null).reply();
  }

  /**
   * Makes a call, and throws what it fails with.
   *
   * @param keep whether the guest keeps the call's value as a handle
   * @param recording gets the call's output
   */
  public CallResult call(Call call, boolean keep, @Nullable Transcript recording) {
    return interpreter.exclusively(
        () -> {
          RunningGuest guest = ready(interpreter);
          Handle handle = keep ? new Handle(this, guest) : null;

          if (recording != null) {
            output.record(recording);
          }
          CallEnding ending = execute(guest, handle == null ? call : call.keeping(handle));
          if (ending.failure().isPresent()) {
            throw raise(ending.failure().get(), ending.result().overrun() != null);
          }
          return new CallResult((Done) ending.result().reply(), handle);
        });
  }

  /** Makes a call, and returns its failure. An interpreter that cannot boot still throws. */
  public Optional<Failure> attempt(Call call) {
    return interpreter.exclusively(() -> execute(ready(interpreter), call).failure());
  }

  /** Makes a call and closes the scope, in one round trip. */
  public void callLast(Call call) {
    call(call.endingScope());
  }

  private CallEnding execute(RunningGuest guest, Call call) {
    if (call.request() instanceof RunSnippet snippet) {
      snippets.add(snippet.source().guestFile());
    }
    ExchangeResult result = guest.exchange(this, call, output, guest.options().timeout(), budget);
    Optional<Failure> failure = ReplyTranslator.ofCall(guest, this, output, result);
    if (!guest.connection().isAlive()) {
      lostGuest = true;
      interpreter.stop();
    } else if (call.endsScope()) {
      guest.forget(this, snippets);
    } else if (result.overrun() == null) {
      journal.add(new CallJournal.RecordedCall(call, failure.isPresent(), null));
      guest.caughtUp().put(this, journal.count());
    }
    return new CallEnding(result, failure);
  }

  /**
   * Makes a new guest repeat this scope's calls. By default, only the calls of a class are
   * repeated.
   */
  void surviveRestarts() {
    replays = true;
  }

  /**
   * Returns a guest of the given interpreter that can take a request and has this scope's state.
   */
  RunningGuest ready(Interpreter on) {
    RunningGuest guest = freeGuest(on);
    CallEnding failed = catchUp(on, guest);
    if (failed != null) {
      throw raise(failed.failure().orElseThrow());
    }
    return guest;
  }

  /** Returns a guest that can take a request. It may still lack this scope's state. */
  RunningGuest freeGuest(Interpreter on) {
    if (closed) {
      throw new IllegalStateException(
          "This Pyodide belongs to "
              + name
              + ", which has ended. Take it as a parameter of the test that uses it.");
    }
    on.finishPausedSuite();
    RunningGuest guest = on.current();
    if (guest != null && !guest.connection().isAlive() && !guest.caughtUp().containsKey(this)) {
      on.progress().say("The interpreter died before " + name + ", which gets a new one.");
      on.stop();
    }
    return on.getOrStart();
  }

  /**
   * Repeats on this guest the calls that this scope and its parents have made on earlier guests.
   * Returns null if that succeeds. Otherwise it stops the guest, and returns the call that failed.
   */
  @Nullable CallEnding catchUp(Interpreter on, RunningGuest guest) {
    CallEnding failedInParent = parent == null ? null : parent.catchUp(on, guest);
    if (failedInParent != null) {
      return failedInParent;
    }
    int count = journal.count();
    int seen = guest.caughtUp().getOrDefault(this, 0);
    for (int index = seen; replays && index < count; index++) {
      CallJournal.RecordedCall entry = journal.get(index, name);
      OutputRouter quiet = OutputRouter.quiet();

      CpuBudget limit = entry.cpuLimit() == null ? null : new CpuBudget(entry.cpuLimit());
      ExchangeResult result =
          guest.exchange(this, entry.call(), quiet, guest.options().timeout(), limit);
      Optional<Failure> failure = ReplyTranslator.ofCall(guest, this, quiet, result);
      if (failure.isPresent() && !(entry.mayFail() && guest.connection().isAlive())) {
        on.stop();
        return new CallEnding(result, failure);
      }
    }
    guest.caughtUp().put(this, count);
    started = true;
    return null;
  }

  /** Ends the scope as {@link #finish} does, and throws the failure. */
  @Override
  public void close() {
    Optional<Failure> failure = finish();
    if (failure.isPresent()) {
      throw raise(failure.get());
    }
  }

  /** Ends the scope in the guest, and returns what its closers or background work failed with. */
  public Optional<Failure> finish() {
    if (closed) {
      return Optional.empty();
    }
    boolean interrupted = Thread.interrupted();
    try {
      List<Supplier<Optional<Failure>>> steps = new ArrayList<>(closers);
      steps.add(this::end);
      List<Failure> failures = new ArrayList<>();
      for (Supplier<Optional<Failure>> step : steps) {
        try {
          Optional<Failure> failure = step.get();
          if (failure.isPresent()) {
            failures.add(failure.get());
          }
        } catch (RuntimeException | AssertionError e) {
          failures.add(Failure.caught(e));
        }
      }
      return failures.isEmpty() ? Optional.empty() : Failure.join(failures);
    } finally {
      journal.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private Optional<Failure> end() {
    return interpreter.exclusively(
        () -> {
          closed = true;
          budget = null;
          interpreter.finishPausedSuite();
          RunningGuest guest = interpreter.current();
          return guest != null && guest.caughtUp().containsKey(this)
              ? execute(guest, Call.of(new NoOperation()).endingScope()).failure()
              : Optional.empty();
        });
  }

  boolean isClosed() {
    return closed;
  }

  List<Long> path() {
    return path;
  }
}
