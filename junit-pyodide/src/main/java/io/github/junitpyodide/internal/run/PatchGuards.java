package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.interpreter.failure.FailureKind;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.suite.TestFramework;
import io.github.junitpyodide.internal.run.suite.TestResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the tests that guard each patch, by running them again without it. */
public final class PatchGuards {
  private PatchGuards() {}

  private record PatchOfJob(Path patch, CellJob job, CellResults baseline) {}

  /**
   * Returns one verdict for each patch, in the order in which the patches apply.
   *
   * @param baselines the results of the jobs with all patches, in the order of the jobs
   * @param atOnce how many runs may go on at the same time
   */
  public static List<PatchVerdict> find(
      List<CellJob> jobs, List<CellResults> baselines, TestFramework runner, int atOnce)
      throws InterruptedException {
    List<PatchOfJob> patches = new ArrayList<>();
    for (int index = 0; index < jobs.size(); index++) {
      for (Path patch : jobs.get(index).cell().patchFilesIfFound()) {
        patches.add(new PatchOfJob(patch, jobs.get(index), baselines.get(index)));
      }
    }
    Map<String, PatchVerdict> verdicts = new LinkedHashMap<>();
    InParallel.forEach(
        patches,
        atOnce,
        each -> check(each.patch, each.job, each.baseline, runner),
        verdict -> verdicts.merge(verdict.patch(), verdict, PatchVerdict::and));
    return List.copyOf(verdicts.values());
  }

  private static PatchVerdict check(
      Path patch, CellJob job, CellResults baseline, TestFramework runner)
      throws InterruptedException {
    String name = RunReport.nameOf(patch);
    if (!baseline.red().isEmpty()) {
      return PatchVerdict.notChecked(name, "the run with all patches has failed");
    } else if (!baseline.hasBooted()) {
      return PatchVerdict.notChecked(name, "the run with all patches was skipped");
    }
    job.cell()
        .session()
        .progress()
        .say("Running without " + name + ", with " + baseline.cell().name());
    JobRun run = new JobRun(job.withoutPatch(patch), runner, false, false, null);
    CellResults without = run.runQuietly();
    Optional<String> inseparable = run.whyPatchIsInseparable();
    if (inseparable.isPresent()) {
      return PatchVerdict.notChecked(name, inseparable.get());
    }
    for (TestResult result : without.red()) {
      // A session's own set-up error counts as a failure, since conftest.py may need the patch.
      if (!without.hasBooted() || (result.hasFailure(FailureKind.SETUP) && !result.isOfSession())) {
        return new PatchVerdict(
            name,
            PatchVerdict.Finding.SETUP_FAILED,
            List.of(),
            "the run without it cannot be set up. " + result.failure().orElseThrow().message());
      }
    }
    return PatchVerdict.checked(name, guards(baseline, without));
  }

  /**
   * Returns the tests that pass with the patch, and without it fail or lie in a file or session
   * that does not load.
   */
  private static List<TestResult> guards(CellResults baseline, CellResults without) {
    Map<String, Outcome> outcomes = new HashMap<>();
    without.results().forEach(result -> outcomes.put(result.id(), result.outcome()));
    List<TestResult> red = without.red();
    return baseline.results().stream()
        .filter(test -> test.outcome().basic() == Outcome.PASSED)
        .filter(
            test -> {
              Outcome outcome = outcomes.get(test.id());
              return outcome != null
                  ? outcome.isRed()
                  : red.stream().anyMatch(failed -> contains(failed, test));
            })
        .toList();
  }

  private static boolean contains(TestResult container, TestResult test) {
    return container.isOfSession()
        || test.id().startsWith(container.id() + "::")
        || test.id().startsWith(container.id() + "/");
  }
}
