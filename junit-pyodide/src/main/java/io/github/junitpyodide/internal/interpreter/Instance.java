package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.interpreter.coverage.CoverageOptions;
import io.github.junitpyodide.internal.interpreter.coverage.Measurement;
import io.github.junitpyodide.internal.interpreter.failure.FailureContext;
import io.github.junitpyodide.internal.interpreter.source.CopiedFiles;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.interpreter.stream.Terminal;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Progress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One life of an interpreter: a guest with its packages, until it crashes or is killed. */
final class Instance {
  /** Those that this library is tested with, since it uses private parts of coverage.py. */
  private static final String COVERAGE_VERSIONS = "coverage>=7.10,<7.19";

  private final Connection connection;
  private final RuntimeFacts runtime;
  private final InterpreterOptions options;
  private final String optimize;
  private final Installer installer;
  private final Optional<Successor> successor;
  private final ToolSupplier tools;
  private final CopiedFiles copies;
  private final @Nullable Measurement measurement;
  private final Map<String, PythonSource> sources = new HashMap<>();

  /** For each scope that the guest knows, how many calls of its journal it has seen. */
  private final Map<Scope, Integer> caughtUp = new HashMap<>();

  private @Nullable SuiteCall pausedIn;
  private Screenshot screenshot;

  Instance(Plan plan) {
    Boot.Booted booted = Boot.of(plan).run();
    successor = booted.successor();
    connection = booted.connection();
    runtime = booted.runtime();
    options = plan.options();
    optimize = plan.env().getOrDefault("PYTHONOPTIMIZE", "");
    installer = new Installer(connection);
    screenshot = new Screenshot(connection.guest(), options.screenshots(), null);
    tools = plan.tools();
    copies = new CopiedFiles(plan.env().getOrDefault("HOME", "/home/pyodide"));
    plan.files().forEach(copy -> copies.add(copy.source(), copy.target()));
    Progress.sayOnce("Running on " + runtime);
    try {
      if (!plan.env().isEmpty()) {
        Call call = new Call("environ").with("scopes", List.of(0)).with("env", plan.env());
        Boot.ask(connection, call, "The variables of env cannot be set");
      }
      installer.install(plan.packages(), plan.files());
      measurement = options.coverage().packages().isEmpty() ? null : measure(options.coverage());
    } catch (RuntimeException | Error e) {
      successor.ifPresent(Successor::release);
      connection.kill();
      throw e;
    }
  }

  private Measurement measure(CoverageOptions coverage) {
    supply(Optional.of(COVERAGE_VERSIONS));
    Call call =
        new Call("measure")
            .with("scopes", List.of(0))
            .with("packages", coverage.packages())
            .with("branch", coverage.branch());
    Fields reply = Boot.ask(connection, call, "coverage.py did not start").fields();
    Measurement started = new Measurement(coverage, reply, copies);
    started.add(reply.objects("coverage"));
    return started;
  }

  /** Installs what suites need of the guest's package, and a tool unless it is there. */
  void supply(Optional<String> tool) {
    installer.supply(tool.map(List::of).map(tools::supply).orElse(List.of()));
  }

  /** Ends the guest, and saves what was measured in it. */
  void close() {
    successor.ifPresent(Successor::release);
    connection.kill();
    pausedIn = null;
    if (measurement != null) {
      measurement.save();
    }
  }

  @Nullable SuiteCall pausedIn() {
    return pausedIn;
  }

  void setPausedIn(@Nullable SuiteCall dialogue) {
    pausedIn = dialogue;
  }

  CopiedFiles copies() {
    return copies;
  }

  Connection connection() {
    return connection;
  }

  RuntimeFacts runtime() {
    return runtime;
  }

  InterpreterOptions options() {
    return options;
  }

  Map<Scope, Integer> caughtUp() {
    return caughtUp;
  }

  /** Sends a call on behalf of a scope, and waits for its end. */
  Exchange.Outcome exchange(
      Scope scope, Call call, Terminal terminal, Duration timeout, @Nullable CpuBudget budget) {
    Map<String, @Nullable Object> fields = new HashMap<>(call.fields());
    fields.put("scopes", scope.path());
    fields.putAll(terminal.settings().forGuest());
    if (budget != null) {
      fields.put("cpu", true);
    }
    PythonSource source = call.source();
    if (source != null) {
      if (sources.put(source.guestFile(), source) == null && fields.containsKey("role")) {
        fields.put("save", true);
      }
      if (options.trace()) {
        fields.putIfAbsent("trace", 20);
      }
    }
    Plan.Copy copy = call.copy();
    if (copy != null) {
      copies.add(copy.source(), copy.target());
    }
    List<byte[]> blobs =
        fields.containsKey("role")
            ? connection.bytecode().attach(fields, call.blobs(), optimize)
            : call.blobs();
    connection.guest().send(Message.frame(fields, blobs));
    return await(terminal, new Watchdog(connection, timeout, options.grace(), budget));
  }

  /** Answers a guest that has paused, and waits until it pauses again or ends the call. */
  Exchange.Outcome resume(
      Map<String, ?> answer, Terminal terminal, Duration timeout, @Nullable CpuBudget budget) {
    Watchdog watchdog = new Watchdog(connection, timeout, options.grace(), budget);
    watchdog.setBusy(true, System.nanoTime());
    connection.guest().reply(Message.frame(answer, List.of()));
    return await(terminal, watchdog);
  }

  private Exchange.Outcome await(Terminal terminal, Watchdog watchdog) {
    Exchange.Outcome outcome = new Exchange(connection, terminal, watchdog).await();
    if (measurement != null) {
      measurement.add(outcome.last().fields().objects("coverage"));
    }
    // Not earlier, since the first test of a run needs the other core to compile.
    successor.ifPresent(Successor::start);
    screenshot =
        new Screenshot(connection.guest(), options.screenshots(), Screenshot.obstacle(outcome));
    if (outcome.crashed()) {
      screenshot.take();
      connection.kill();
    }
    return outcome;
  }

  /** Drops what was kept for a scope that has ended. */
  void forget(Scope scope, List<String> snippets) {
    caughtUp.remove(scope);
    snippets.forEach(sources::remove);
  }

  FailureContext circumstances(Terminal terminal, List<Fields> trace) {
    Transcript transcript = terminal.transcript();
    return new FailureContext(
        runtime.description(),
        transcript.stdout(),
        transcript.stderr(),
        sources::get,
        installer.unresolved(),
        options.trace() ? trace.subList(Math.max(0, trace.size() - 20), trace.size()) : List.of(),
        screenshot::lines,
        options.wording());
  }
}
