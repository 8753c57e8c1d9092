package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.boot.Boot;
import io.github.junitpyodide.internal.interpreter.boot.NextSpare;
import io.github.junitpyodide.internal.interpreter.boot.PytestSnapshot;
import io.github.junitpyodide.internal.interpreter.boot.RuntimeFacts;
import io.github.junitpyodide.internal.interpreter.boot.SetupRequests;
import io.github.junitpyodide.internal.interpreter.cache.BytecodeCache;
import io.github.junitpyodide.internal.interpreter.coverage.CoverageOptions;
import io.github.junitpyodide.internal.interpreter.coverage.Measurement;
import io.github.junitpyodide.internal.interpreter.exchange.Connection;
import io.github.junitpyodide.internal.interpreter.exchange.CpuBudget;
import io.github.junitpyodide.internal.interpreter.exchange.Exchange;
import io.github.junitpyodide.internal.interpreter.exchange.ExchangeResult;
import io.github.junitpyodide.internal.interpreter.exchange.Watchdog;
import io.github.junitpyodide.internal.interpreter.failure.FailureContext;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Crashed;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Done;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer;
import io.github.junitpyodide.internal.interpreter.protocol.Request;
import io.github.junitpyodide.internal.interpreter.protocol.Request.CheckPreload;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunBody;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunFramework;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunSnippet;
import io.github.junitpyodide.internal.interpreter.protocol.Request.SetEnvironment;
import io.github.junitpyodide.internal.interpreter.protocol.Request.StartCoverage;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext;
import io.github.junitpyodide.internal.interpreter.protocol.RequestContext.BodyCaching;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.CoverageFormat;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.PreloadState;
import io.github.junitpyodide.internal.interpreter.protocol.TraceStep;
import io.github.junitpyodide.internal.interpreter.source.CopiedFiles;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import io.github.junitpyodide.internal.interpreter.stream.OutputRouter;
import io.github.junitpyodide.internal.interpreter.stream.Transcript;
import io.github.junitpyodide.internal.support.Progress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A guest with its packages installed. An interpreter replaces it when it dies. */
final class RunningGuest {

  private static final int STEPS_IN_A_FAILURE = 20;
  private static final int STEPS_IN_A_RESULT = 10_000;

  private final Connection connection;
  private final RuntimeFacts runtime;
  private final InterpreterOptions options;
  private final String optimize;
  private final Installer installer;
  private final Optional<NextSpare> nextSpare;
  private final boolean expectsSuccessor;
  private final Optional<PytestSnapshot> missingSnapshot;

  private final CopiedFiles copies;
  private final @Nullable GuestTree tree;
  private final @Nullable Measurement measurement;
  private final Map<String, PythonSource> sources = new HashMap<>();

  /** For each scope that the guest knows, how many calls of its journal it has seen. */
  private final Map<Scope, Integer> caughtUp = new HashMap<>();

  private @Nullable SteppedCall pausedIn;
  private Screenshot screenshot;

  /** Boots a guest, with pytest already imported where the hints and the set-up allow it. */
  static RunningGuest start(Boot boot, GuestSetup setup, BootHints hints) {
    List<PlannedPackage> all = new ArrayList<>(setup.packages());
    Optional<PytestSnapshot> snapshot = Optional.empty();
    List<PlannedPackage> pytest = setup.pytest().orElse(List.of());
    if (hints.runsOnlyPytest()) {
      all.addAll(pytest);
      snapshot = PytestPackages.of(setup, all).map(packages -> new PytestSnapshot(boot, packages));
    }
    UnpackedAhead unpacked = new UnpackedAhead(all);
    Optional<Boot.Booted> restored = snapshot.flatMap(PytestSnapshot::restore);
    if (restored.isEmpty()) {
      return new RunningGuest(setup, boot.run(), unpacked, hints, snapshot);
    }
    RunningGuest guest = new RunningGuest(setup, restored.get(), unpacked, hints, Optional.empty());
    return guest.hasCurrentPytest(pytest)
        ? guest
        : new RunningGuest(setup, boot.run(), unpacked, hints, Optional.empty());
  }

  /** Returns whether the snapshot's pytest is valid for this run. Closes the guest if it is not. */
  private boolean hasCurrentPytest(List<PlannedPackage> pytest) {
    boolean isCurrent = false;
    try {
      installer.supply(pytest);
      isCurrent =
          SetupRequests.ask(connection, new CheckPreload(), List.of(), "pytest cannot be checked")
              .result(PreloadState.class)
              .isCurrent();
      return isCurrent;
    } finally {
      if (!isCurrent) {
        close();
      }
    }
  }

  private RunningGuest(
      GuestSetup setup,
      Boot.Booted booted,
      UnpackedAhead unpacked,
      BootHints hints,
      Optional<PytestSnapshot> missingSnapshot) {
    this.missingSnapshot = missingSnapshot;
    expectsSuccessor = !hints.isOnlyOne();
    nextSpare = booted.nextSpare();
    connection = booted.connection();
    missingSnapshot.ifPresent(snapshot -> snapshot.makeBeside(connection));
    runtime = booted.runtime();
    options = setup.options();
    optimize = setup.env().getOrDefault("PYTHONOPTIMIZE", "");
    installer = new Installer(connection, unpacked);
    screenshot = new Screenshot(connection.guest(), options.screenshots(), null);

    copies = new CopiedFiles(setup.env().getOrDefault("HOME", "/home/pyodide"));
    booted.progress().sayOnce("Running on " + runtime);
    try {
      if (!setup.env().isEmpty()) {
        SetupRequests.ask(
            connection,
            new SetEnvironment(setup.env()),
            List.of(),
            "The variables of env cannot be set");
      }
      tree = setup.tree() == null ? null : new GuestTree(connection, setup.tree(), copies);
      List<FileCopy> files = tree == null ? setup.files() : tree.mount(setup.files());
      files.forEach(copy -> copies.add(copy.source(), copy.target()));
      installer.install(setup.packages(), files);
      installer.prefer(setup.packagesUnderTest());
      measurement =
          options.coverage().packages().isEmpty()
              ? null
              : measure(setup.coverage(), booted.progress());
    } catch (RuntimeException | Error e) {
      nextSpare.ifPresent(NextSpare::release);
      connection.kill();
      throw e;
    }
  }

  private Measurement measure(List<PlannedPackage> tool, Progress progress) {
    installer.supply(tool);
    CoverageOptions coverage = options.coverage();
    Request request = new StartCoverage(coverage.packages(), coverage.branch());
    Done reply = SetupRequests.ask(connection, request, List.of(), "coverage.py did not start");
    Measurement started =
        new Measurement(coverage, reply.result(CoverageFormat.class), copies, progress);
    started.add(reply.coverage());
    return started;
  }

  /** Ends the guest, and saves what was measured in it. */
  void close() {
    nextSpare.ifPresent(NextSpare::release);
    connection.kill();
    pausedIn = null;
    missingSnapshot.ifPresent(PytestSnapshot::awaitMaking);
    if (measurement != null) {
      measurement.save();
    }
  }

  @Nullable SteppedCall pausedIn() {
    return pausedIn;
  }

  void setPausedIn(@Nullable SteppedCall suite) {
    pausedIn = suite;
  }

  Installer installer() {
    return installer;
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
  ExchangeResult exchange(
      Scope scope, Call call, OutputRouter output, Duration timeout, @Nullable CpuBudget budget) {
    List<byte[]> blobs = call.blobs();
    BodyCaching caching = null;
    int traceSteps = options.trace() ? STEPS_IN_A_FAILURE : 0;
    if (call.request() instanceof RunBody body) {
      boolean isNew = sources.put(body.source().guestFile(), body.source()) == null;
      String key = BytecodeCache.keyOf(body, optimize);
      Optional<byte[]> code = connection.bytecode().find(key);
      caching = new BodyCaching(key, code.isPresent() ? blobs.size() : null, isNew);
      if (code.isPresent()) {
        blobs = new ArrayList<>(blobs);
        blobs.add(code.get());
      }
    } else if (call.request() instanceof RunSnippet snippet) {
      sources.put(snippet.source().guestFile(), snippet.source());
      traceSteps = snippet.mode() == Pyodide.Mode.TRACE ? STEPS_IN_A_RESULT : traceSteps;
    }
    FileCopy copy = call.copy();
    if (copy != null) {
      copies.add(copy.source(), copy.target());
    }
    RequestContext context =
        new RequestContext(
            scope.path(),
            output.settings().modes(),
            budget != null,
            traceSteps,
            call.converts(),
            call.keepAs(),
            call.endsScope(),
            caching);
    Request request =
        tree != null && call.request() instanceof RunFramework suite
            ? tree.translate(suite)
            : call.request();
    connection.send(request, context, blobs);
    return await(output, new Watchdog(connection, timeout, options.grace(), budget));
  }

  /** Answers a guest that has paused, and waits until it pauses again or ends the call. */
  ExchangeResult resume(
      HostAnswer answer, OutputRouter output, Duration timeout, @Nullable CpuBudget budget) {
    Watchdog watchdog = new Watchdog(connection, timeout, options.grace(), budget);
    watchdog.setBusy(true, System.nanoTime());
    connection.answer(answer);
    return await(output, watchdog);
  }

  private ExchangeResult await(OutputRouter output, Watchdog watchdog) {
    ExchangeResult result = new Exchange(connection, output, watchdog).await();
    if (measurement != null) {
      measurement.add(result.reply().coverage());
    }
    // The spare starts only now, since the first test of a run needs the other core to compile.
    if (expectsSuccessor && missingSnapshot.isEmpty()) {
      nextSpare.ifPresent(NextSpare::start);
    }
    screenshot =
        new Screenshot(connection.guest(), options.screenshots(), Screenshot.obstacle(result));
    if (result.reply() instanceof Crashed) {
      screenshot.take();
      connection.kill();
    }
    return result;
  }

  /** Drops what was kept for a scope that has ended. */
  void forget(Scope scope, List<String> snippets) {
    caughtUp.remove(scope);
    snippets.forEach(sources::remove);
  }

  FailureContext failureContext(OutputRouter output, List<TraceStep> trace) {
    Transcript transcript = output.transcript();
    return new FailureContext(
        runtime.description(),
        transcript.stdout(),
        transcript.stderr(),
        sources::get,
        copies,
        installer.unresolved(),
        options.trace()
            ? trace.subList(Math.max(0, trace.size() - STEPS_IN_A_FAILURE), trace.size())
            : List.of(),
        screenshot::lines,
        options.wording());
  }
}
