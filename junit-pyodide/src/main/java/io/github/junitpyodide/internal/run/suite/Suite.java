package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.interpreter.protocol.PausePoint.Parallelism;
import io.github.junitpyodide.internal.support.Throwables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.opentest4j.TestAbortedException;

/**
 * One run of a suite: collects its tests, applies the shard and the known failures, and schedules
 * the rest. It ends with its scope, whose {@code close} throws what went wrong outside the tests.
 */
public final class Suite {
  private final SuiteRequest request;
  private final List<Throwable> sessionFailures = new CopyOnWriteArrayList<>();
  private final SuiteSession session;
  private Schedule schedule;
  private final Map<String, Optional<Path>> sources = new HashMap<>();

  private Suite(SuiteRequest request) {
    this.request = request;
    session = new SuiteSession(request, false, sessionFailures::add);
    schedule = scheduleOn(request.interpreters().orElse(1));
  }

  private Schedule scheduleOn(int interpreters) {
    return interpreters <= 1
        ? new SequentialSchedule(session)
        : new ParallelSchedule(request, interpreters, session, sessionFailures::add);
  }

  /** The tests of this shard, in order, after one for each file that could not be collected. */
  public static List<CollectedTest> collect(SuiteRequest request) {
    return collect(request, true);
  }

  /** The same, but a suite with no test is no error. */
  public static List<CollectedTest> collectIfAny(SuiteRequest request) {
    return collect(request, false);
  }

  private static List<CollectedTest> collect(SuiteRequest request, boolean needsTests) {
    Suite suite = new Suite(request);
    request.scope().onClose(suite::close);
    return suite.collectTests(needsTests);
  }

  private List<CollectedTest> collectTests(boolean needsTests) {
    SuiteSession.Collected collected = session.collect();
    if (needsTests
        && collected.tests().isEmpty()
        && collected.problems().stream()
            .allMatch(problem -> problem.failure() instanceof TestAbortedException)) {
      sessionFailures.add(ExitStatusCheck.noTests(request));
    }
    List<CollectedTest> tests = new ArrayList<>();
    for (SuiteSession.Problem problem : collected.problems()) {
      SuiteItem file = problem.item();
      TestResult result = request.known().judge(file.notRun(problem.failure()));
      if (request.shard().holds(file.id())) {
        tests.add(collected(file, () -> result));
      }
    }
    List<SuiteItem> scheduled = new ArrayList<>();
    for (SuiteItem test : collected.tests()) {
      if (!request.shard().holds(test.id())) {
        continue;
      }
      Optional<KnownFailures.Rule> skip =
          request.known().find(test.id()).filter(KnownFailures.Rule::skips);
      if (skip.isPresent()) {
        tests.add(
            collected(test, () -> test.notRun(new TestAbortedException(skip.get().reason()))));
      } else {
        int index = scheduled.size();
        scheduled.add(test);
        tests.add(collected(test, () -> run(test, index)));
      }
    }
    plan(scheduled, collected.parallelism());
    return tests;
  }

  private void plan(List<SuiteItem> tests, @Nullable Parallelism asked) {
    List<List<Integer>> groups = TestGroups.of(tests, asked == null ? List.of() : asked.groups());
    // With the key, further interpreters have started already. The suite's wish is known only now.
    if (request.interpreters().isEmpty()) {
      schedule = scheduleOn(Math.min(SuiteRequest.interpretersFor(asked), groups.size()));
    }
    schedule.plan(tests, groups);
  }

  private CollectedTest collected(SuiteItem item, CollectedTest.Execution execution) {
    return new CollectedTest(
        item,
        sources.computeIfAbsent(item.file(), file -> session.sourceOf(item)),
        () -> request.outputs().add(execution.run()));
  }

  private TestResult run(SuiteItem test, int index) throws InterruptedException {
    try {
      return schedule.resultOf(index, request.scope().cpuLimit());
    } catch (RuntimeException | AssertionError e) {
      return test.notRun(e);
    }
  }

  private void close() {
    schedule.close();
    if (!Thread.currentThread().isInterrupted()
        && request.outputs().prepareReplay(sessionFailures)) {
      session.replay();
    }
    request
        .outputs()
        .problem()
        .ifPresent(problem -> sessionFailures.add(request.scope().setupError(problem, null)));
    Throwables.throwFirst(sessionFailures);
  }
}
