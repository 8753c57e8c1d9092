package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.interpreter.protocol.Display;
import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.Parallelism;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a suite: collects its tests, applies the shard and the known failures, and schedules
 * the rest. The run ends with its scope, which then reports what went wrong outside the tests.
 */
public final class TestCollector {
  private final SuiteSettings settings;
  private final List<Failure> sessionFailures = new CopyOnWriteArrayList<>();
  private final TestWorker worker;
  private Schedule schedule;
  private final Map<String, Optional<Path>> sources = new HashMap<>();

  private TestCollector(SuiteSettings settings) {
    this.settings = settings;
    worker = new TestWorker(settings, false, sessionFailures::add);
    schedule = scheduleOn(settings.interpreters().orElse(1));
  }

  private Schedule scheduleOn(int interpreters) {
    return interpreters <= 1
        ? new SequentialSchedule(worker)
        : new ParallelSchedule(settings, interpreters, worker, sessionFailures::add);
  }

  /**
   * The tests that this shard runs.
   *
   * @param tests first an entry for each file that could not be collected, and then the tests in
   *     order
   * @param finishedAhead after an interrupt, the results of later tests that other interpreters had
   *     finished
   * @param failure why the suite cannot run at all. If it is present, there are no tests
   */
  public record Selected(
      List<CollectedTest> tests,
      Display display,
      Supplier<List<TestResult>> finishedAhead,
      Optional<Failure> failure) {}

  /**
   * Collects a suite's tests. A suite without any test is an error only if {@code needsTests} is
   * set.
   */
  public static Selected collect(SuiteSettings settings, boolean needsTests) {
    TestCollector suite = new TestCollector(settings);
    settings.scope().onClose(suite::close);
    TestWorker.Collected collected = suite.worker.collect();
    Optional<Failure> failure = collected.failure();
    if (failure.isEmpty()
        && collected.display().debugs()
        && settings.interpreters().orElse(1) > 1) {
      String problem = "--pdb and --trace need one interpreter. Remove suite.interpreters.";
      failure = Optional.of(settings.scope().setupFailure(problem, null));
    }
    List<CollectedTest> tests = failure.isEmpty() ? suite.select(collected, needsTests) : List.of();
    return new Selected(tests, collected.display(), suite::finishedAhead, failure);
  }

  private List<TestResult> finishedAhead() {
    return schedule.finishedAhead();
  }

  private List<CollectedTest> select(TestWorker.Collected collected, boolean needsTests) {
    TestSelection selection = settings.selection();
    List<SuiteItem> items =
        collected.tests().stream().filter(test -> selection.holds(test.id())).toList();
    List<TestWorker.Problem> problems =
        collected.problems().stream().filter(each -> selection.overlaps(each.item().id())).toList();
    if (needsTests
        && items.isEmpty()
        && problems.stream().allMatch(problem -> problem.failure().isSkip())) {
      sessionFailures.add(ExitStatusCheck.noTests(settings));
    }
    List<CollectedTest> tests = new ArrayList<>();
    for (TestWorker.Problem problem : problems) {
      SuiteItem file = problem.item();
      TestResult result =
          settings.known().judge(file.notRun(problem.failure()).rendered(problem.renderings()));
      if (settings.shard().holds(file.id())) {
        tests.add(collected(file, () -> result));
      }
    }
    List<SuiteItem> scheduled = new ArrayList<>();
    for (SuiteItem test : items) {
      if (!settings.shard().holds(test.id())) {
        continue;
      }
      Optional<KnownFailures.Rule> skip =
          settings.known().find(test.id()).filter(KnownFailures.Rule::skips);
      if (skip.isPresent()) {
        tests.add(
            collected(test, () -> test.notRun(Failure.of(FailureKind.SKIP, skip.get().reason()))));
      } else {
        int index = scheduled.size();
        scheduled.add(test);
        tests.add(collected(test, () -> run(test, index)));
      }
    }
    boolean debugs = collected.display().debugs();

    plan(scheduled, debugs || collected.display().collectsOnly() ? null : collected.parallelism());
    return tests;
  }

  private void plan(List<SuiteItem> tests, @Nullable Parallelism asked) {
    List<List<Integer>> groups = TestGroups.of(tests, asked == null ? List.of() : asked.groups());
    // If suite.interpreters is set, the workers are already running. Otherwise use xdist's -n,
    // which is known only after collection.
    if (settings.interpreters().isEmpty()) {
      schedule = scheduleOn(Math.min(SuiteSettings.interpretersFor(asked), groups.size()));
    }
    schedule.plan(tests, groups);
  }

  private CollectedTest collected(SuiteItem item, CollectedTest.Execution execution) {
    return new CollectedTest(
        item,
        sources.computeIfAbsent(item.file(), file -> worker.sourceOf(item)),
        () -> settings.outputs().add(execution.run()));
  }

  private TestResult run(SuiteItem test, int index) throws InterruptedException {
    try {
      return schedule.resultOf(index, settings.scope().cpuLimit());
    } catch (RuntimeException | AssertionError e) {
      return test.notRun(Failure.caught(e));
    }
  }

  private Optional<Failure> close() {
    schedule.close();
    settings.outputs().excessOfWarnings().ifPresent(sessionFailures::add);
    if (!Thread.currentThread().isInterrupted()
        && settings.outputs().prepareReplay(sessionFailures)) {
      worker.replay();
    }
    settings
        .outputs()
        .problem()
        .ifPresent(problem -> sessionFailures.add(settings.scope().setupFailure(problem, null)));
    return Failure.join(List.copyOf(sessionFailures));
  }
}
