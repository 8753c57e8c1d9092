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
 * Runs the tests on several interpreters, without waiting to be asked for each result. Each
 * interpreter starts with a group of tests of its own, and then takes the next free group.
 */
final class ParallelSchedule implements Schedule {
  /** How long to wait for an interrupted test. A guest is usually killed sooner than this. */
  private static final long SECONDS_TO_STOP = 10;

  private final List<Thread> threads = new ArrayList<>();
  private final CountDownLatch firstResultWanted = new CountDownLatch(1);
  private final Consumer<Failure> onBadEnding;
  private List<SuiteItem> tests = List.of();
  private volatile List<CompletableFuture<TestResult>> results = List.of();

  /** Why a worker has died, if one has. It may have left tests that no other worker will run. */
  private volatile @Nullable Failure workerFailure;

  private @Nullable Duration cpuLimit;
  private List<List<Integer>> groups = List.of();
  private final AtomicInteger nextGroup;
  private volatile boolean closed;
  private List<TestResult> finishedAhead = List.of();

  /** Starts a thread for each interpreter. All workers but the first begin to collect at once. */
  ParallelSchedule(
      SuiteSettings settings, int interpreters, TestWorker first, Consumer<Failure> onBadEnding) {
    this.onBadEnding = onBadEnding;
    nextGroup = new AtomicInteger(interpreters);
    for (int number = 0; number < interpreters; number++) {
      int firstGroup = number;
      TestWorker worker = number > 0 ? new TestWorker(settings, true, onBadEnding) : first;
      threads.add(Threads.daemon("suite", () -> work(worker, firstGroup), 0));
    }
    threads.forEach(Thread::start);
  }

  @Override
  public void plan(List<SuiteItem> tests, List<List<Integer>> groups) {
    this.groups = groups;
    this.tests = tests;
    results = Stream.generate(CompletableFuture<TestResult>::new).limit(tests.size()).toList();
  }

  @Override
  public TestResult resultOf(int index, @Nullable Duration cpuLimit) throws InterruptedException {
    if (firstResultWanted.getCount() > 0) {
      this.cpuLimit = cpuLimit;
      firstResultWanted.countDown();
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

  /** Interrupts the workers, so that the result of the awaited test says where Python was. */
  private Optional<TestResult> interruptWorkers(int awaited) throws InterruptedException {
    closed = true;
    finishedAhead =
        results.stream()
            .skip(awaited + 1L)
            .filter(result -> result.isDone() && !result.isCompletedExceptionally())
            .map(CompletableFuture::join)
            .toList();
    threads.forEach(Thread::interrupt);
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

  private void work(TestWorker worker, int firstGroup) {
    try {
      if (firstGroup > 0) {
        collect(worker);
      }
      firstResultWanted.await();
      runGroups(worker, firstGroup);
    } catch (InterruptedException e) {
      // This worker has run no test. Only its group fails, so the others can say where they were.
      group(firstGroup).forEach(index -> fail(index, stopped(e)));
    } catch (Throwable e) {
      workerFailure = stopped(e);
      failUnfinished(workerFailure);
      onBadEnding.accept(stopped(e));
    }
    try {
      worker.close();
    } catch (Throwable e) {
      onBadEnding.accept(stopped(e));
    }
  }

  private void runGroups(TestWorker worker, int firstGroup) {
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
                worker.run(tests.get(index), next == null ? null : tests.get(next), cpuLimit));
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

  private static void collect(TestWorker worker) {
    try {
      worker.collect();
    } catch (RuntimeException | Error e) {
      // Ignored: the first worker reports the same error, or this worker does with its first test.
    }
  }

  private List<Integer> group(int number) {
    return number < groups.size() ? groups.get(number) : List.of();
  }

  @Override
  public void close() {
    closed = true;
    firstResultWanted.countDown();
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      threads.forEach(Thread::interrupt);
      Thread.currentThread().interrupt();
    }
    failUnfinished(Failure.of(FailureKind.OTHER, "The suite has ended."));
  }
}
