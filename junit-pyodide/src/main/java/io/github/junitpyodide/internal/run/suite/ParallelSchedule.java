package io.github.junitpyodide.internal.run.suite;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.internal.support.Threads;
import io.github.junitpyodide.internal.support.Throwables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tests on several interpreters, ahead of whoever asks for the results. The tests of a
 * class, and those between the classes of a file, stay together and in order.
 */
final class ParallelSchedule implements Schedule {
  private final List<Thread> workers = new ArrayList<>();
  private final CountDownLatch asked = new CountDownLatch(1);
  private final Consumer<Throwable> onBadEnding;
  private List<SuiteItem> tests = List.of();
  private volatile List<CompletableFuture<TestResult>> results = List.of();

  /** Set when a worker has died, and may have left tests that no other will run. */
  private volatile @Nullable RuntimeException workerFailure;

  private @Nullable Duration cpuLimit;
  private int claimed;
  private volatile boolean closed;

  /** The further sessions start to collect at once. */
  ParallelSchedule(SuiteRequest request, SuiteSession first, Consumer<Throwable> onBadEnding) {
    this.onBadEnding = onBadEnding;
    for (int number = 0; number < request.interpreters(); number++) {
      boolean further = number > 0;
      SuiteSession session = further ? new SuiteSession(request, true, onBadEnding) : first;
      workers.add(Threads.daemon("suite", () -> work(session, further), 0));
    }
    workers.forEach(Thread::start);
  }

  @Override
  public void plan(List<SuiteItem> tests) {
    this.tests = tests;
    results = Stream.generate(CompletableFuture<TestResult>::new).limit(tests.size()).toList();
  }

  @Override
  public TestResult resultOf(int index, @Nullable Duration cpuLimit) throws InterruptedException {
    if (asked.getCount() > 0) {
      this.cpuLimit = cpuLimit;
      asked.countDown();
    }
    failUnfinishedIfBroken();
    try {
      return results.get(index).get();
    } catch (ExecutionException e) {
      throw Throwables.unchecked(requireNonNull(e.getCause()));
    }
  }

  private void work(SuiteSession session, boolean further) {
    try {
      if (further) {
        collect(session);
      }
      asked.await();
      runClaimed(session);
    } catch (Throwable e) {
      workerFailure = stopped(e);
      failUnfinishedIfBroken();
      onBadEnding.accept(stopped(e));
    }
    try {
      session.close();
    } catch (Throwable e) {
      onBadEnding.accept(stopped(e));
    }
  }

  private void runClaimed(SuiteSession session) {
    for (int index = claim(-1); index >= 0 && !closed; ) {
      int next = claim(index);
      try {
        results
            .get(index)
            .complete(session.run(tests.get(index), next < 0 ? null : tests.get(next), cpuLimit));
      } catch (RuntimeException | Error e) {
        results.get(index).completeExceptionally(e);
      }
      index = next;
    }
  }

  private static RuntimeException stopped(Throwable cause) {
    return new IllegalStateException("An interpreter of the suite has stopped: " + cause, cause);
  }

  private void failUnfinishedIfBroken() {
    RuntimeException failure = workerFailure;
    if (failure != null) {
      results.forEach(result -> result.completeExceptionally(failure));
    }
  }

  private static void collect(SuiteSession session) {
    try {
      session.collect();
    } catch (RuntimeException | Error e) {
      // The first session reports the same, or else this one does with its first test.
    }
  }

  /** The test after this one in its group, else the first of a new group, else -1. */
  private synchronized int claim(int last) {
    if (last >= 0 && isGroupedWithNext(last)) {
      return last + 1;
    } else if (claimed == tests.size()) {
      return -1;
    }
    int first = claimed;
    while (isGroupedWithNext(claimed)) {
      claimed++;
    }
    claimed++;
    return first;
  }

  private boolean isGroupedWithNext(int index) {
    return index + 1 < tests.size()
        && tests.get(index).group().equals(tests.get(index + 1).group());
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
    results.forEach(
        result -> result.completeExceptionally(new IllegalStateException("The suite has ended.")));
  }
}
