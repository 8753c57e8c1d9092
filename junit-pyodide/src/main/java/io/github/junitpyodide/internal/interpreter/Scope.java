package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.exchange.CpuBudget;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.Request.NoOperation;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunSnippet;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Throwables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A class or a test, as an interpreter sees it: a {@code __main__} that starts from its parent's,
 * streams, and a journal of what was done there.
 */
public final class Scope implements AutoCloseable {
  private static final AtomicLong NUMBERS = new AtomicLong();

  private final String name;
  private final @Nullable Scope parent;
  private final Interpreter interpreter;
  private final Lifetime lifetime;
  private final List<Long> path;
  private final CallJournal journal;
  private final OutputRouter output = new OutputRouter(true);
  private final List<String> snippets = new ArrayList<>();
  private final List<Runnable> closers = new CopyOnWriteArrayList<>();
  private volatile boolean replays;
  private volatile @Nullable Scope activeChild;
  private volatile @Nullable CpuBudget budget;
  private volatile @Nullable Throwable lastOverrun;
  private volatile boolean started;
  private volatile boolean closed;
  private volatile boolean lostGuest;

  /** What a scope stands for. */
  public enum Lifetime {
    CLASS,
    TEST,
    FACTORY
  }

  /** A reply, with the handle that the call asked for. */
  public record CallResult(Done reply, @Nullable Handle handle) {}

  /** Opens a scope. Until it is closed, it is its parent's {@link #active} one. */
  public Scope(String name, @Nullable Scope parent, Interpreter interpreter, Lifetime lifetime) {
    this.name = name;
    this.parent = parent;
    this.interpreter = interpreter;
    this.lifetime = lifetime;
    this.replays = lifetime == Lifetime.CLASS;
    this.journal = new CallJournal(lifetime != Lifetime.CLASS);
    List<Long> numbers = new ArrayList<>(parent == null ? List.of() : parent.path);
    numbers.add(NUMBERS.incrementAndGet());
    this.path = List.copyOf(numbers);
    if (parent != null) {
      parent.activeChild = this;
    }
  }

  /** The class or test; empty on the command line. */
  public String name() {
    return name;
  }

  /** A set-up error that names this scope. */
  public PyodideSetupException setupError(String message, @Nullable Throwable cause) {
    return Interpreter.setupError(name, message, cause);
  }

  /** What it stands for. */
  public Lifetime lifetime() {
    return lifetime;
  }

  /** Adds work to do before it closes. What that throws, {@link #close} throws. */
  public void onClose(Runnable closer) {
    closers.add(closer);
  }

  /** The present CPU limit. */
  public @Nullable Duration cpuLimit() {
    CpuBudget present = budget;
    return present == null ? null : present.limit();
  }

  /** The innermost scope that is open inside this one, or else this one. */
  public Scope active() {
    Scope child = activeChild;
    return child == null || child.closed ? this : child.active();
  }

  /** What the scope runs on. */
  public Interpreter interpreter() {
    return interpreter;
  }

  /** Where its output goes. */
  public OutputRouter output() {
    return output;
  }

  /** Whether a guest has ever been ready for it. */
  public boolean hasStarted() {
    return started;
  }

  /** Whether a guest has died during one of its calls. */
  public boolean hasLostGuest() {
    return lostGuest;
  }

  /** Waits for a call that is being stopped, and returns the failure of the last one that was. */
  public Optional<Throwable> lastOverrun() {
    return interpreter.exclusively(() -> Optional.ofNullable(lastOverrun));
  }

  /** Gives the calls from here on a shared CPU limit, or none. */
  public void limitCpu(@Nullable Duration limit) {
    budget = limit == null ? null : new CpuBudget(limit);
  }

  /** Boots if that is needed, and says what the guest is. */
  public PyodideRuntime start() {
    return interpreter.exclusively(() -> ready(interpreter).runtime());
  }

  /** Notes a call for each guest that a scope inside this one will run on. */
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
          return new CallResult(
              execute(guest, handle == null ? call : call.keeping(handle)), handle);
        });
  }

  /** Makes a call and closes the scope, in one round trip. */
  public void callLast(Call call) {
    call(call.endingScope());
  }

  private Done execute(RunningGuest guest, Call call) {
    if (call.request() instanceof RunSnippet snippet) {
      snippets.add(snippet.source().guestFile());
    }
    ExchangeResult result = guest.exchange(this, call, output, guest.options().timeout(), budget);
    Optional<Throwable> failure = ReplyTranslator.ofCall(guest, this, output, result);
    if (!guest.connection().isAlive()) {
      lostGuest = true;
      interpreter.stop();
    } else if (call.endsScope()) {
      guest.forget(this, snippets);
    } else if (result.overrun() == null) {
      journal.add(new CallJournal.RecordedCall(call, failure.isPresent(), null));
      guest.caughtUp().put(this, journal.count());
    }
    if (failure.isPresent()) {
      lastOverrun = result.overrun() != null ? failure.get() : null;
      throw Throwables.unchecked(failure.get());
    }
    return (Done) result.reply();
  }

  /** From here on, a new guest repeats the calls of a test too, as it does those of a class. */
  void surviveRestarts() {
    replays = true;
  }

  /**
   * A guest that is free and has this scope's state, on its own interpreter or on a further one.
   */
  RunningGuest ready(Interpreter on) {
    if (closed) {
      throw new IllegalStateException(
          "This Pyodide belongs to "
              + name
              + ", which has ended. Take it as a parameter of the test that uses it.");
    }
    on.finishPausedSuite();
    RunningGuest guest = on.current();
    if (guest != null && !guest.connection().isAlive() && !guest.caughtUp().containsKey(this)) {
      Progress.say("The interpreter died before " + name + ", which gets a new one.");
      on.stop();
    }
    guest = on.getOrStart();
    catchUp(on, guest);
    return guest;
  }

  /** Does again on this guest what the classes around this scope have done on others. */
  private void catchUp(Interpreter on, RunningGuest guest) {
    if (parent != null) {
      parent.catchUp(on, guest);
    }
    int count = journal.count();
    int seen = guest.caughtUp().getOrDefault(this, 0);
    for (int index = seen; replays && index < count; index++) {
      CallJournal.RecordedCall entry = journal.get(index, name);
      OutputRouter quiet = new OutputRouter(false);

      CpuBudget limit = entry.cpuLimit() == null ? null : new CpuBudget(entry.cpuLimit());
      Optional<Throwable> failure =
          ReplyTranslator.ofCall(
              guest,
              this,
              quiet,
              guest.exchange(this, entry.call(), quiet, guest.options().timeout(), limit));
      if (failure.isPresent() && !(entry.mayFail() && guest.connection().isAlive())) {
        on.stop();
        throw Throwables.unchecked(failure.get());
      }
    }
    guest.caughtUp().put(this, count);
    started = true;
  }

  /** Ends the scope in the guest, and throws the errors of its background work. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      List<Runnable> steps = new ArrayList<>(closers);
      steps.add(this::end);
      Throwables.runAll(steps);
    } finally {
      journal.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void end() {
    interpreter.exclusively(
        () -> {
          closed = true;
          budget = null;
          interpreter.finishPausedSuite();
          RunningGuest guest = interpreter.current();
          return guest != null && guest.caughtUp().containsKey(this)
              ? execute(guest, Call.of(new NoOperation()).endingScope())
              : this;
        });
  }

  boolean isClosed() {
    return closed;
  }

  List<Long> path() {
    return path;
  }
}
