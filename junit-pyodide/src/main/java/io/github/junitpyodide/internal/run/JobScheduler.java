package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.failure.Failure;
import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.run.suite.TestResult.ResultSubject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Runs some jobs to their ends, and passes their results on in the order of the jobs. */
public final class JobScheduler {
  private final ResultListener listener;
  private final List<CellResults> started = new ArrayList<>();
  private final List<JobRun> ended = new ArrayList<>();

  private JobScheduler(ResultListener listener) {
    this.listener = listener;
  }

  /**
   * Returns, for each job, the results that the listener has received. A job that fails does not
   * stop the rest. An interrupt of this thread stops them all, adds an error result, and leaves the
   * thread's interrupt flag set.
   *
   * @param atOnce how many jobs may run at the same time
   */
  public static List<CellResults> run(
      List<CellJob> jobs,
      TestFramework runner,
      int atOnce,
      ResultListener listener,
      UserTerminal terminal) {
    JobScheduler run = new JobScheduler(listener);
    boolean isSequential = atOnce == 1 || jobs.size() == 1;
    boolean hasSeveralRecipes = CellJob.haveSeveralRecipes(jobs);
    List<JobRun> runs =
        jobs.stream()
            .map(
                job ->
                    new JobRun(
                        job,
                        runner,
                        hasSeveralRecipes,
                        jobs.size() == 1,
                        isSequential ? terminal : terminal.withoutInput()))
            .toList();

    if (isSequential) {
      run.inSequence(runs);
    } else {
      run.inParallel(runs, atOnce);
    }
    if (runs.size() > 1) {
      run.joinJunitXml();
    }
    if (runs.stream().noneMatch(JobRun::collectsOnly)) {
      run.requireARecipesTest(jobs);
    }
    return List.copyOf(run.started);
  }

  private void inSequence(List<JobRun> runs) {
    for (JobRun run : runs) {
      run.run(this::begin, listener);
      end(run);
      if (run.wasInterrupted()) {
        return;
      }
    }
  }

  private void inParallel(List<JobRun> runs, int atOnce) {
    Set<JobRun> complete = ConcurrentHashMap.newKeySet();
    try {
      InParallel.forEach(
          runs,
          atOnce,
          run -> {
            run.runQuietly();
            complete.add(run);
            return run;
          },
          this::replay);
    } catch (InterruptedException e) {
      List<JobRun> rest = runs.subList(ended.size(), runs.size());
      List<JobRun> stopped = rest.stream().filter(complete::contains).toList();
      stopped.forEach(this::replay);
      if (stopped.stream().noneMatch(JobRun::wasInterrupted)) {
        CellJob awaited = rest.get(0).job();
        begin(new CellResults(awaited.cell(), awaited.cell().name(), false, new ArrayList<>()));
        addToLastJob(awaited.sessionResult(Failure.interrupt(null)));
      }
      Thread.currentThread().interrupt();
    }
  }

  private void replay(JobRun run) {
    begin(run.results().orElseThrow());
    run.replay(listener);
    end(run);
  }

  private void end(JobRun run) {
    ended.add(run);
    listener.jobFinished(run.closingNotes());
  }

  private void joinJunitXml() {
    JoinedJunitXml xml = new JoinedJunitXml();
    ended.forEach(run -> xml.add(run.job().cell().name(), run.junitXml()));
    try {
      xml.write();
    } catch (IOException e) {
      String problem = "pytest's output " + e.getMessage() + ". Name another path.";
      addToLastJob(TestResult.ofSession(Failure.of(FailureKind.SETUP, problem, Failure.caught(e))));
    }
  }

  private void begin(CellResults job) {
    if (started.isEmpty() || !started.get(started.size() - 1).isOfSameCellAs(job)) {
      listener.cellStarted(job.runtime());
    }
    started.add(job);
  }

  /**
   * Adds an error if recipes were named but no test ran. A run that has already failed, or is one
   * shard of several, gets no such error.
   */
  private void requireARecipesTest(List<CellJob> jobs) {
    CellJob last = jobs.get(jobs.size() - 1);
    RunSpec spec = last.cell().spec();
    if (spec.recipe() == null
        || started.stream().anyMatch(each -> !each.red().isEmpty())
        || Shard.of(spec.configuration()).count() > 1) {
      return;
    }
    boolean anySuite = jobs.stream().anyMatch(CellJob::hasSuite);
    if (started.stream()
        .flatMap(each -> each.results().stream())
        .noneMatch(
            result ->
                !result.isOfSession() && !(anySuite && result.subject() == ResultSubject.IMPORT))) {
      TestResult error =
          last.sessionResult(
              Failure.of(
                  FailureKind.SETUP,
                  "No recipe has a test to run. Check pytest's filters, and that a recipe has test_*.py files or lists its modules in package/top-level."));
      addToLastJob(error);
    }
  }

  private void addToLastJob(TestResult error) {
    started.get(started.size() - 1).results().add(error);
    listener.testFinished(error);
  }
}
