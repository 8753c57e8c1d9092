package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.Call;
import io.github.junitpyodide.internal.interpreter.SuiteCall;
import io.github.junitpyodide.internal.support.Fields;
import io.github.junitpyodide.internal.support.Throwables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/** A suite on one interpreter. After a crash it collects again on a new one, and goes on. */
final class SuiteSession {
  private final SuiteRequest request;
  private final SuiteCall dialogue;
  private final Consumer<Throwable> onBadEnding;

  /** By id, the files that have given no tests, with the reason. */
  private final Map<String, Problem> problems = new LinkedHashMap<>();

  /** The files whose import has killed an interpreter. */
  private final Set<String> fatal = new HashSet<>();

  private List<SuiteItem> tests = List.of();
  private Map<String, Integer> positions = Map.of();
  private @Nullable String stopped;

  /** A file or class that has failed or was skipped while it was collected. */
  record Problem(SuiteItem item, Throwable failure) {}

  /** What a suite consists of. */
  record Collected(List<Problem> problems, List<SuiteItem> tests) {}

  /** With {@code beside}, it gets an interpreter of its own. */
  SuiteSession(SuiteRequest request, boolean beside, Consumer<Throwable> onBadEnding) {
    this.request = request;
    this.onBadEnding = onBadEnding;
    this.dialogue =
        beside
            ? SuiteCall.beside(request.scope(), this::finished)
            : SuiteCall.on(request.scope(), this::finished);
  }

  Collected collect() {
    return dialogue.exclusively(
        () -> {
          start();
          return new Collected(List.copyOf(problems.values()), tests);
        });
  }

  private void start() {
    Call call =
        new Call("suite")
            .with("runner", request.runner().toString())
            .with("arguments", request.arguments());
    SuiteCall.Turn turn = dialogue.begin(call, request.runner().requirement());
    SuiteItem file = null;
    while (turn.state() != SuiteCall.State.PAUSED || !turn.fields().has("tests")) {
      if (turn.state() == SuiteCall.State.DEAD && file != null) {
        fatal.add(file.id());
        note(file, turn.failure().orElseThrow());
        file = null;
        turn = dialogue.begin(call, request.runner().requirement());
      } else if (turn.state() != SuiteCall.State.PAUSED) {
        endedEarly(turn);
        return;
      } else if (turn.fields().has("collecting")) {
        file = SuiteItem.of(turn.fields().object("collecting"), -1);
        turn = dialogue.answer(Map.of("go", mayCollect(file)));
      } else {
        SuiteItem place = SuiteItem.of(turn.fields().object("collected"), -1);
        turn.failure().ifPresent(failure -> note(place, failure));
        file = null;
        turn = dialogue.answer(Map.of("expected", request.known().find(place.id()).isPresent()));
      }
    }
    turn.failure().ifPresent(onBadEnding);
    List<Fields> offered = turn.fields().objects("tests");
    tests =
        IntStream.range(0, offered.size())
            .mapToObj(at -> SuiteItem.of(offered.get(at), at))
            .toList();
    positions = new HashMap<>();
    tests.forEach(test -> positions.putIfAbsent(test.id(), test.position()));
  }

  private boolean mayCollect(SuiteItem file) {
    Optional<KnownFailures.Rule> skip =
        request.known().find(file.id()).filter(KnownFailures.Rule::skips);
    skip.ifPresent(entry -> note(file, new TestAbortedException(entry.reason())));
    return skip.isEmpty() && !fatal.contains(file.id());
  }

  private void note(SuiteItem place, Throwable failure) {
    problems.putIfAbsent(place.id(), new Problem(place, failure));
  }

  /** As with --exitfirst after a file that has failed, or with a bad option. */
  private void endedEarly(SuiteCall.Turn turn) {
    Throwable failure = ExitStatusCheck.untimely(request, dialogue, turn, "before it ran a test");
    if (problems.isEmpty() || !tests.isEmpty()) {
      throw Throwables.unchecked(failure);
    }
    onBadEnding.accept(failure);
  }

  /** Runs a test. Fixtures that the {@code next} one needs stay set up. */
  TestResult run(SuiteItem test, @Nullable SuiteItem next, @Nullable Duration cpuLimit) {
    return dialogue.exclusively(
        () -> {
          if (stopped == null && !dialogue.isPaused()) {
            start();
          }
          return stopped != null ? skipped(test) : step(test, next, cpuLimit);
        });
  }

  private TestResult step(SuiteItem test, @Nullable SuiteItem next, @Nullable Duration cpuLimit) {
    Integer position = positionOf(test);
    if (position == null) {
      return test.notRun(
          new PyodideSetupException(
              "Another interpreter did not collect "
                  + test.id()
                  + " again. Make the suite's tests and their ids the same in each run."));
    }
    Optional<KnownFailures.Rule> known = request.known().find(test.id());
    Map<String, @Nullable Object> order =
        new HashMap<>(Map.of("run", position, "expected", known.isPresent()));
    order.put("next", next == null ? null : positionOf(next));
    long start = System.nanoTime();
    SuiteCall.Turn turn = dialogue.test(order, cpuLimit);
    Fields fields = turn.fields();
    if (turn.state() != SuiteCall.State.ENDED) {
      Fields error = fields.object("error");
      TestResult result =
          test.result(
              Duration.ofNanos(System.nanoTime() - start), turn.failure(), error.is("outsideTest"));
      if (result.status() == TestResult.Status.SKIPPED && error.is("expectedFailure")) {
        return result.with(TestResult.Status.XFAILED, turn.failure().orElseThrow());
      }
      return known.map(entry -> entry.judge(result)).orElse(result);
    } else if (fields.has("reason") && fields.is("failed")) {
      stopped = fields.text("reason");
      return skipped(test);
    }
    stopped = "it ended in " + test.id();
    return test.notRun(ExitStatusCheck.untimely(request, dialogue, turn, "in this test"));
  }

  private TestResult skipped(SuiteItem test) {
    return test.notRun(
        new TestAbortedException(
            "Not run, since " + request.runner() + " has stopped: " + stopped));
  }

  /** By its id or, if its parameters differ from one collection to the next, by its place. */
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
    return dialogue.sourceOf(item.file());
  }

  /** Lets the runner finish. A later test would start it again. */
  void close() {
    dialogue.exclusively(
        () -> {
          dialogue.close();
          return this;
        });
  }

  private void finished(SuiteCall.Turn turn) {
    ExitStatusCheck.fault(request, dialogue, turn).ifPresent(onBadEnding);
  }
}
