package io.github.junitpyodide.internal.run.suite;

import io.github.junitpyodide.internal.jupiter.DynamicTree;
import io.github.junitpyodide.internal.run.TestResult;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.interpreter.api.Origin;
import io.github.junitpyodide.internal.interpreter.api.ScopedPyodide;
import io.github.junitpyodide.internal.interpreter.Scope;
import io.github.junitpyodide.internal.support.Throwables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Spliterator;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.function.Executable;
import org.opentest4j.TestAbortedException;

/** One suite: its dynamic tests, and the check at the end of the method that asked for it. */
public final class Suite {
  private final Scope scope;
  private final boolean runsAhead;
  private final Consumer<TestResult> listener;
  private final List<Throwable> badEndings = new CopyOnWriteArrayList<>();
  private final boolean isInFactory;
  private volatile @Nullable Schedule schedule;
  private volatile boolean wasRead;
  private volatile boolean hasTests;
  private volatile boolean hasRun;

  private Suite(Scope scope, boolean runsAhead, Consumer<TestResult> listener) {
    this.scope = scope;
    this.runsAhead = runsAhead;
    this.listener = listener;
    this.isInFactory = scope.kind() == Scope.Kind.FACTORY;
  }

  /**
   * The tests are collected when the stream is read. On one interpreter each starts when JUnit
   * starts it, so that JUnit's durations are true.
   */
  public static Stream<DynamicNode> of(Pyodide py, SuiteRunner runner, List<String> arguments) {
    return stream(py, runner, arguments, false, result -> {});
  }

  /** The same with no wait for JUnit between tests. The listener's results have the durations. */
  public static Stream<DynamicNode> aheadOfJunit(
      Pyodide py, SuiteRunner runner, List<String> arguments, Consumer<TestResult> listener) {
    return stream(py, runner, arguments, true, listener);
  }

  private static Stream<DynamicNode> stream(
      Pyodide py,
      SuiteRunner runner,
      List<String> arguments,
      boolean runsAhead,
      Consumer<TestResult> listener) {
    if (!(py instanceof ScopedPyodide injected)) {
      throw new IllegalArgumentException("PythonSuite needs the Pyodide that JUnit has injected.");
    }
    Suite suite = new Suite(injected.scope(), runsAhead, listener);
    suite.scope.onClose(suite::close);
    return StreamSupport.stream(
        () -> suite.collect(injected.origin(), runner, arguments).spliterator(),
        Spliterator.ORDERED,
        false);
  }

  /** Whether a dynamic test is one of a suite. */
  public static boolean owns(Executable test) {
    return test instanceof Suite.PythonTest;
  }

  private List<DynamicNode> collect(Origin origin, SuiteRunner runner, List<String> arguments) {
    wasRead = true;
    scope.start();
    SuiteRequest request = SuiteRequest.of(scope, origin, runner, arguments);
    SuiteSession session = new SuiteSession(request, false, badEndings::add);
    Schedule chosen =
        request.interpreters() == 1 && !runsAhead
            ? new SequentialSchedule(session)
            : new ParallelSchedule(request, session, badEndings::add);
    schedule = chosen;
    SuiteSession.Collected collected = session.collect();
    if (collected.tests().isEmpty()
        && collected.problems().stream()
            .allMatch(problem -> problem.failure() instanceof TestAbortedException)) {
      badEndings.add(ExitStatusCheck.noTests(request));
    }
    Map<String, Optional<Path>> sources = new HashMap<>();
    List<DynamicTree.Leaf> leaves = new ArrayList<>();
    BiConsumer<SuiteItem, Callable<TestResult>> add =
        (item, result) ->
            leaves.add(
                new DynamicTree.Leaf(
                    item,
                    sources.computeIfAbsent(item.file(), file -> session.sourceOf(item)),
                    new PythonTest(result)));
    for (SuiteSession.Problem problem : collected.problems()) {
      String id = problem.item().id();
      Optional<Throwable> failure = Optional.of(problem.failure());
      TestResult result =
          new TestResult(
              id,
              Duration.ZERO,
              request.known().find(id).map(known -> known.judge(failure)).orElse(failure),
              true);
      if (request.shard().holds(id)) {
        add.accept(problem.item(), () -> result);
      }
    }
    List<SuiteItem> planned = new ArrayList<>();
    for (SuiteItem test :
        collected.tests().stream().filter(each -> request.shard().holds(each.id())).toList()) {
      Optional<KnownFailures.Entry> skip =
          request.known().find(test.id()).filter(KnownFailures.Entry::skips);
      if (skip.isPresent()) {
        add.accept(
            test, () -> TestResult.without(test.id(), new TestAbortedException(skip.get().reason())));
      } else {
        int index = planned.size();
        planned.add(test);
        add.accept(test, () -> resultOf(chosen, test, index));
      }
    }
    chosen.plan(planned);
    hasTests = !leaves.isEmpty();
    return DynamicTree.of(leaves);
  }

  private TestResult resultOf(Schedule from, SuiteItem test, int index) throws InterruptedException {
    try {
      return from.resultOf(index, scope.cpuLimit());
    } catch (RuntimeException | AssertionError e) {
      return TestResult.without(test.id(), e);
    }
  }

  private void close() {
    if (schedule != null) {
      schedule.close();
    }
    // JUnit may run one test of a factory alone, and pass over a whole suite for that.
    if (!wasRead || (hasTests && !hasRun && !isInFactory)) {
      badEndings.add(
          new PyodideSetupException(
              scope.name()
                  + ": No test of its PythonSuite has run. Return the stream from a @TestFactory method."));
    }
    Throwables.throwFirst(badEndings);
  }

  private final class PythonTest implements Executable {
    private final Callable<TestResult> outcome;

    PythonTest(Callable<TestResult> outcome) {
      this.outcome = outcome;
    }

    @Override
    public void execute() throws Throwable {
      hasRun = true;
      TestResult result = outcome.call();
      listener.accept(result);
      if (result.failure().isPresent()) {
        throw result.failure().get();
      }
    }
  }
}
