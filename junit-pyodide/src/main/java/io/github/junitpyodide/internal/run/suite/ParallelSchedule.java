package io.github.junitpyodide.internal.run.suite;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.support.Threads;
import io.github.junitpyodide.internal.support.Throwables;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tests on several interpreters, ahead of whoever asks for the results. Each starts with a
 * group of its own, and then takes the next that is free.
 */
final class ParallelSchedule implements Schedule {
  /** Longer than the usual time from the interrupt of a guest to its kill. */
  private static final long SECONDS_TO_STOP = 10;

  private final List<Thread> workers = new ArrayList<>();
  private final CountDownLatch asked = new CountDownLatch(1);
  private final Consumer<Failure> onBadEnding;
  private List<SuiteItem> tests = List.of();
  private volatile List<CompletableFuture<TestResult>> results = List.of();

  /** Set when a worker has died, and may have left tests that no other will run. */
  private volatile @Nullable Failure workerFailure;

  private @Nullable Duration cpuLimit;
  private List<List<Integer>> groups = List.of();
  private final AtomicInteger nextGroup;
  private volatile boolean closed;
  private List<TestResult> finishedAhead = List.of();

  /** The further sessions start to collect at once. */
  ParallelSchedule(
      SuiteSettings request, int interpreters, TestWorker first, Consumer<Failure> onBadEnding) {
    this.onBadEnding = onBadEnding;
    nextGroup = new AtomicInteger(interpreters);
    for (int number = 0; number < interpreters; number++) {
      int firstGroup = number;
      TestWorker session = number > 0 ? new TestWorker(request, true, onBadEnding) : first;
      workers.add(Threads.daemon("suite", () -> work(session, firstGroup), 0));
    }
    workers.forEach(Thread::start);
  }

  @Override
  public void plan(List<SuiteItem> tests, List<List<Integer>> groups) {
    this.groups = groups;
    this.tests = tests;
    results = Stream.generate(CompletableFuture<TestResult>::new).limit(tests.size()).toList();
  }

  @Override
  public TestResult resultOf(int index, @Nullable Duration cpuLimit) throws InterruptedException {
    if (asked.getCount() > 0) {
      this.cpuLimit = cpuLimit;
      asked.countDown();
    }
    failUnfinished(workerFailure);
    try {
      return results.get(index).get();
    } catch (ExecutionException e) {
      throw Throwables.unchecked(requireNonNull(e.getCause()));
    } catch (InterruptedException e) {
      return interruptWorkers(index).orElseThrow(() -> e);
    }
  }

  /** Passes an interrupt on, so that the awaited test's result says where it was. */
  private Optional<TestResult> interruptWorkers(int awaited) throws InterruptedException {
    closed = true;
    finishedAhead =
        results.stream()
            .skip(awaited + 1L)
            .filter(result -> result.isDone() && !result.isCompletedExceptionally())
            .map(CompletableFuture::join)
            .toList();
    workers.forEach(Thread::interrupt);
    try {
      return Optional.of(results.get(awaited).get(SECONDS_TO_STOP, TimeUnit.SECONDS));
    } catch (ExecutionException | TimeoutException noResult) {
      return Optional.empty();
    } finally {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public List<TestResult> finishedAhead() {
    return finishedAhead;
  }

  private void work(TestWorker session, int firstGroup) {
    try {
      if (firstGroup > 0) {
        collect(session);
      }
      asked.await();
      runGroups(session, firstGroup);
    } catch (InterruptedException e) {
      // It has run no test, and the tests of the others still get to say where they were.
      group(firstGroup).forEach(index -> fail(index, stopped(e)));
    } catch (Throwable e) {
      workerFailure = stopped(e);
      failUnfinished(workerFailure);
      onBadEnding.accept(stopped(e));
    }
    try {
      session.close();
    } catch (Throwable e) {
      onBadEnding.accept(stopped(e));
    }
  }

  private void runGroups(TestWorker session, int firstGroup) {
    Deque<Integer> claimed = new ArrayDeque<>(group(firstGroup));
    while (!claimed.isEmpty() && !closed) {
      int index = claimed.remove();
      if (claimed.isEmpty()) {
        claimed.addAll(group(nextGroup.getAndIncrement()));
      }
      Integer next = claimed.peek();
      try {
        results
            .get(index)
            .complete(
                session.run(tests.get(index), next == null ? null : tests.get(next), cpuLimit));
      } catch (RuntimeException | Error e) {
        results.get(index).completeExceptionally(e);
      }
    }
  }

  private static Failure stopped(Throwable cause) {
    return Failure.of(
        FailureKind.OTHER,
        "An interpreter of the suite has stopped: " + cause,
        Failure.caught(cause));
  }

  private void failUnfinished(@Nullable Failure failure) {
    for (int index = 0; failure != null && index < results.size(); index++) {
      fail(index, failure);
    }
  }

  private void fail(int index, Failure failure) {
    if (!results.get(index).isDone()) {
      results.get(index).complete(tests.get(index).notRun(failure));
    }
  }

  private static void collect(TestWorker session) {
    try {
      session.collect();
    } catch (RuntimeException | Error e) {
      // The first session reports the same, or else this one does with its first test.
    }
  }

  private List<Integer> group(int number) {
    return number < groups.size() ? groups.get(number) : List.of();
  }

  @Override
  public void close() {
    closed = true;
    asked.countDown();
    try {
      for (Thread worker : workers) {
        worker.join();
      }
    } catch (InterruptedException e) {
      workers.forEach(Thread::interrupt);
      Thread.currentThread().interrupt();
    }
    failUnfinished(Failure.of(FailureKind.OTHER, "The suite has ended."));
  }
}
