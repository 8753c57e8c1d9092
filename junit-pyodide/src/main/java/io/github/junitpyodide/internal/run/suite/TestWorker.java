package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.SteppedCall;
import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.interpreter.protocol.GuestError;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Paused;
import io.github.junitpyodide.internal.interpreter.protocol.GuestMessage.Reply;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.CollectFile;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.CollectionNoted;
import io.github.junitpyodide.internal.interpreter.protocol.HostAnswer.RunTest;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.AfterCollecting;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.AfterTest;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.BeforeCollecting;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.BeforeFirstTest;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.Parallelism;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.SuiteNode;
import io.github.junitpyodide.internal.interpreter.protocol.ProtocolViolationException;
import io.github.junitpyodide.internal.interpreter.protocol.Rendering;
import io.github.junitpyodide.internal.interpreter.protocol.Request.RunFramework;
import io.github.junitpyodide.internal.interpreter.protocol.RequestResult.SuiteEnding;
import io.github.junitpyodide.internal.run.report.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a suite's tests on one interpreter. After a crash, the worker collects again on a new guest
 * and goes on.
 */
final class TestWorker {
  private final SuiteSettings settings;
  private final SteppedCall call;
  private final Consumer<Failure> onBadEnding;

  /** The files that have given no tests, with the reason, by id. */
  private final Map<String, Problem> problems = new LinkedHashMap<>();

  /** The files whose import has killed an interpreter. */
  private final Set<String> crashingFiles = new HashSet<>();

  private List<SuiteItem> tests = List.of();
  private Map<String, Integer> positions = Map.of();
  private @Nullable Parallelism parallelism;
  private Display display = Display.USUAL;
  private @Nullable String stopReason;

  /** A file or class that has failed or was skipped while it was collected. */
  record Problem(SuiteItem item, Failure failure, List<Rendering> renderings) {}

  /**
   * What a suite consists of.
   *
   * @param failure why the session ended before it could offer its tests
   */
  record Collected(
      List<Problem> problems,
      List<SuiteItem> tests,
      @Nullable Parallelism parallelism,
      Display display,
      Optional<Failure> failure) {}

  /**
   * Creates a worker on the scope's interpreter or, with {@code hasOwnInterpreter}, on an
   * interpreter of its own.
   */
  TestWorker(SuiteSettings settings, boolean hasOwnInterpreter, Consumer<Failure> onBadEnding) {
    this.settings = settings;
    this.onBadEnding = onBadEnding;
    if (hasOwnInterpreter) {
      settings.outputs().setParallel();
    }
    this.call =
        hasOwnInterpreter
            ? SteppedCall.onNewInterpreter(settings.scope(), this::finished)
            : SteppedCall.on(settings.scope(), this::finished);
  }

  Collected collect() {
    return call.exclusively(
        () -> {
          Optional<Failure> failure = start();
          return new Collected(
              List.copyOf(problems.values()), tests, parallelism, display, failure);
        });
  }

  private SteppedCall.StepResult begin() {
    RunFramework run =
        new RunFramework(
            settings.runner().toString(),
            settings.arguments(),
            settings.ofProject(),
            settings.terminal());
    return call.begin(run, settings.tools(), settings.packages(), settings.outputs());
  }

  /** Runs the session that {@link SuiteOutputs#prepareReplay} has called for. */
  void replay() {
    try {
      finished(call.exclusively(this::begin));
    } catch (PyodideSetupException e) {
      onBadEnding.accept(Failure.caught(e));
    }
  }

  /** Starts a session and collects its tests. Returns the failure that leaves nothing to run. */
  private Optional<Failure> start() {
    SteppedCall.StepResult step = begin();
    SuiteItem file = null;
    while (true) {
      PausePoint point = step.pausedAt();
      if (point instanceof BeforeFirstTest offer) {
        step.failure().ifPresent(onBadEnding);
        setTests(offer.tests());
        display = Objects.requireNonNullElse(offer.display(), Display.USUAL);
        parallelism = offer.parallelism();
        return Optional.empty();
      } else if (point instanceof BeforeCollecting before) {
        file = SuiteItem.of(before.file(), -1);
        step = call.answer(new CollectFile(mayCollect(file)));
      } else if (point instanceof AfterCollecting after) {
        SuiteItem item = SuiteItem.of(after.node(), -1);
        if (step.failure().isPresent()) {
          problems.putIfAbsent(
              item.id(), new Problem(item, step.failure().get(), call.renderings(step)));
        }
        file = null;
        step = call.answer(new CollectionNoted(settings.known().find(item.id()).isPresent()));
      } else if (!step.alive() && file != null && step.failure().isPresent()) {
        crashingFiles.add(file.id());
        note(file, step.failure().get());
        file = null;
        step = begin();
      } else {
        return endedEarly(step);
      }
    }
  }

  private void setTests(List<SuiteNode> offered) {
    tests =
        IntStream.range(0, offered.size())
            .mapToObj(at -> SuiteItem.of(offered.get(at), at))
            .toList();
    positions = new HashMap<>();
    tests.forEach(test -> positions.putIfAbsent(test.id(), test.position()));
  }

  private boolean mayCollect(SuiteItem file) {
    Optional<KnownFailures.Rule> skip =
        settings.known().find(file.id()).filter(KnownFailures.Rule::skips);
    skip.ifPresent(entry -> note(file, Failure.of(FailureKind.SKIP, entry.reason())));
    return skip.isEmpty()
        && !crashingFiles.contains(file.id())
        && settings.selection().mayBeIn(file.id());
  }

  private void note(SuiteItem place, Failure failure) {
    problems.putIfAbsent(place.id(), new Problem(place, failure, List.of()));
  }

  /**
   * Handles a session that ends while it collects, as with --exitfirst after a file that has
   * failed, or with a bad option.
   */
  private Optional<Failure> endedEarly(SteppedCall.StepResult step) {
    keepSummary(step);
    Failure failure =
        ExitStatusCheck.unexpectedEnding(settings, call, step, "before it ran a test");
    if (problems.isEmpty() || !tests.isEmpty()) {
      return Optional.of(failure);
    }
    onBadEnding.accept(failure);
    return Optional.empty();
  }

  /** Runs a test. Fixtures that the {@code next} test needs stay set up. */
  TestResult run(SuiteItem test, @Nullable SuiteItem next, @Nullable Duration cpuLimit) {
    return call.exclusively(
        () -> {
          if (stopReason == null && !call.isPaused()) {
            Optional<Failure> failure = start();
            if (failure.isPresent()) {
              return test.notRun(failure.get());
            }
          }
          return stopReason != null ? skipped(test) : runPaused(test, next, cpuLimit);
        });
  }

  private TestResult runPaused(
      SuiteItem test, @Nullable SuiteItem next, @Nullable Duration cpuLimit) {
    Integer position = positionOf(test);
    if (position == null) {
      return test.notRun(
          Failure.of(
              FailureKind.SETUP,
              "Another interpreter did not collect "
                  + test.id()
                  + " again. Make the suite's tests and their ids the same in each run."));
    }
    Optional<KnownFailures.Rule> known = settings.known().find(test.id());
    RunTest order =
        new RunTest(position, next == null ? null : positionOf(next), known.isPresent());
    long start = System.nanoTime();
    SteppedCall.StepResult step = call.test(order, cpuLimit);
    keepSummary(step);
    Reply reply = step.reply();
    // Only the pause after this very test proves that it has run.
    boolean hasRun =
        reply instanceof Paused paused
            && paused.point() instanceof AfterTest after
            && after.position() == position;
    SuiteEnding ending = step.ending();
    if (hasRun || (!step.alive() && step.failure().isPresent())) {
      GuestError error = reply.errors().isEmpty() ? null : reply.errors().get(0);
      TestResult result =
          test.result(
                  Duration.ofNanos(System.nanoTime() - start),
                  step.failure(),
                  error != null && error.outsideTest())
              .rendered(call.renderings(step));
      if (result.outcome() == Outcome.SKIPPED && error != null && error.expectedFailure()) {
        return result.with(Outcome.XFAILED);
      }
      if (known.isPresent()) {
        return known.get().judge(result);
      }
      boolean isUnexpected = step.pausedAt() instanceof AfterTest ended && ended.unexpectedPass();
      return isUnexpected && step.failure().isEmpty() ? result.with(Outcome.XPASSED) : result;
    } else if (reply instanceof Paused) {
      return test.notRun(
          Failure.caught(new ProtocolViolationException("it did not report on " + test.id())));
    } else if (ending != null && ending.stopReason() != null && ending.anyFailed()) {
      stopReason = ending.stopReason();
      return skipped(test);
    }
    stopReason = "it ended in " + test.id();
    return test.notRun(ExitStatusCheck.unexpectedEnding(settings, call, step, "in this test"));
  }

  private TestResult skipped(SuiteItem test) {
    return test.notRun(
            Failure.of(
                FailureKind.SKIP,
                "Not run, since " + settings.runner() + " has stopped: " + stopReason))
        .with(Outcome.NOT_RUN);
  }

  /**
   * Finds a test in this worker's collection by its id. If its parameters differ from one
   * collection to the next, finds it by its place.
   */
  private @Nullable Integer positionOf(SuiteItem test) {
    SuiteItem there = test.position() < tests.size() ? tests.get(test.position()) : null;
    if (there != null && there.id().equals(test.id())) {
      return there.position();
    }
    Integer byId = positions.get(test.id());
    return byId == null && there != null && there.function().equals(test.function())
        ? Integer.valueOf(there.position())
        : byId;
  }

  Optional<Path> sourceOf(SuiteItem item) {
    return call.sourceOf(item.file());
  }

  /** Lets the runner finish. A later test would start a new session. */
  void close() {
    call.exclusively(
        () -> {
          call.close();
          return this;
        });
  }

  private void finished(SteppedCall.StepResult step) {
    keepSummary(step);
    ExitStatusCheck.fault(settings, call, step).ifPresent(onBadEnding);
  }

  private void keepSummary(SteppedCall.StepResult step) {
    SuiteEnding ending = step.ending();
    if (ending != null && ending.summary() != null) {
      settings.outputs().add(ending.summary());
    }
  }
}
