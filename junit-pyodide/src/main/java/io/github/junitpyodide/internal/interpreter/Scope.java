package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.PyodideRuntime;
import io.github.junitpyodide.internal.source.PythonSource;
import io.github.junitpyodide.internal.stream.Terminal;
import io.github.junitpyodide.internal.stream.Transcript;
import io.github.junitpyodide.internal.support.Progress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A class or a test, as an interpreter sees it: a {@code __main__} that starts from its parent's,
 * streams, and a journal of what was done there.
 */
public final class Scope {
  private static final AtomicLong NUMBERS = new AtomicLong();

  private final String name;
  private final @Nullable Scope parent;
  private final Interpreter interpreter;
  private final boolean isTest;
  private final List<Long> path;
  private final Journal journal;
  private final Terminal terminal = new Terminal(true);
  private final List<String> snippets = new ArrayList<>();
  private volatile @Nullable Scope activeChild;
  private volatile @Nullable CpuBudget budget;
  private volatile @Nullable Throwable lastOverrun;
  private volatile boolean started;
  private volatile boolean closed;
  private volatile boolean lostGuest;

  /** A reply, with the handle that the call asked for. */
  public record Reply(Message message, @Nullable Handle handle) {}

  /** Opens a scope. Until it is closed, it is its parent's {@link #active} one. */
  public Scope(String name, @Nullable Scope parent, Interpreter interpreter, boolean isTest) {
    this.name = name;
    this.parent = parent;
    this.interpreter = interpreter;
    this.isTest = isTest;
    this.journal = new Journal(isTest);
    List<Long> numbers = new ArrayList<>(parent == null ? List.of() : parent.path);
    numbers.add(NUMBERS.incrementAndGet());
    this.path = List.copyOf(numbers);
    if (parent != null) {
      parent.activeChild = this;
    }
  }

  /** The class or test. */
  public String name() {
    return name;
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
  public Terminal terminal() {
    return terminal;
  }

  /** Whether a guest has ever been ready for it. */
  public boolean hasStarted() {
    return started;
  }

  /** Whether a guest has died under it. */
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
    return interpreter.exclusively(() -> ready().runtime());
  }

  /** Notes a call for each guest that a scope inside this one will run on. */
  public void defer(Call call) {
    journal.add(new Journal.Entry(call, false, budget == null ? null : budget.limit()));
  }

  /** Makes a call, and throws what it fails with. */
  public Message call(Call call) {
    return call(call, false, null).message();
  }

  /**
   * Makes a call, and throws what it fails with.
   *
   * @param keep whether the guest keeps the call's value as a handle
   * @param recording gets the call's output
   */
  public Reply call(Call call, boolean keep, @Nullable Transcript recording) {
    return interpreter.exclusively(
        () -> {
          Instance instance = ready();
          Handle handle = keep ? new Handle(this, instance) : null;
          if (handle != null) {
            call.with("keep", handle.number());
          }
          if (recording != null) {
            terminal.record(recording);
          }
          return new Reply(execute(instance, call), handle);
        });
  }

  /** Makes a call and closes the scope, in one round trip. */
  public void callLast(Call call) {
    call(call.with("end", true));
  }

  private Message execute(Instance instance, Call call) {
    PythonSource source = call.source();
    if (source != null && !call.fields().containsKey("role")) {
      snippets.add(source.guestFile());
    }
    Exchange.Outcome outcome = instance.exchange(this, call, terminal, budget);
    Optional<Throwable> failure = Verdict.on(instance, this, terminal, outcome);
    if (!instance.connection().isAlive()) {
      lostGuest = true;
      interpreter.stop();
    } else if (call.fields().containsKey("end")) {
      instance.forget(this, snippets);
    } else if (outcome.overrun() == null) {
      journal.add(new Journal.Entry(call, failure.isPresent(), null));
      instance.caughtUp().put(this, journal.entries().size());
    }
    if (failure.isPresent()) {
      lastOverrun = outcome.overrun() != null ? failure.get() : null;
      throw unchecked(failure.get());
    }
    return outcome.last();
  }

  private Instance ready() {
    if (closed) {
      throw new IllegalStateException(
          "This Pyodide belongs to "
              + name
              + ", which has ended. Take it as a parameter of the test that uses it.");
    }
    Instance instance = interpreter.current();
    if (instance != null
        && !instance.connection().isAlive()
        && !instance.caughtUp().containsKey(this)) {
      Progress.say("The interpreter died before " + name + ", which gets a new one.");
      interpreter.stop();
    }
    instance = interpreter.getOrStart();
    catchUp(instance);
    return instance;
  }

  /** Does again on this guest what the classes around this scope have done on others. */
  private void catchUp(Instance instance) {
    if (parent != null) {
      parent.catchUp(instance);
    }
    List<Journal.Entry> entries = journal.entries();
    for (int next = instance.caughtUp().getOrDefault(this, 0);
        !isTest && next < entries.size();
        next++) {
      Terminal quiet = new Terminal(false);
      Journal.Entry entry = entries.get(next);
      CpuBudget limit = entry.cpuLimit() == null ? null : new CpuBudget(entry.cpuLimit());
      Optional<Throwable> failure =
          Verdict.on(instance, this, quiet, instance.exchange(this, entry.call(), quiet, limit));
      if (failure.isPresent() && !(entry.mayFail() && instance.connection().isAlive())) {
        interpreter.stop();
        throw unchecked(failure.get());
      }
    }
    instance.caughtUp().put(this, entries.size());
    started = true;
  }

  /** Ends the scope in the guest, and throws the errors of its background work. */
  public void close() {
    if (closed) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      interpreter.exclusively(
          () -> {
            closed = true;
            budget = null;
            Instance instance = interpreter.current();
            return instance != null && instance.caughtUp().containsKey(this)
                ? execute(instance, new Call("set").with("end", true))
                : this;
          });
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  boolean isClosed() {
    return closed;
  }

  List<Long> path() {
    return path;
  }

  private static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return (RuntimeException) failure;
  }
}
