package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the runs without a patch have shown.
 *
 * @param patch the patch's name in the report
 * @param guards the tests that fail without this patch, as their results in the run with all
 *     patches
 * @param reason why the patch was not checked, or an empty string if it was
 */
public record PatchVerdict(String patch, Finding finding, List<TestResult> guards, String reason) {
  /**
   * What was found out about a patch. If cells disagree, the constant that is declared last wins.
   */
  public enum Finding {
    NOT_CHECKED,
    UNGUARDED,
    /** The run without the patch could not be set up, for a reason unrelated to the patch. */
    SETUP_FAILED,
    GUARDED
  }

  static PatchVerdict checked(String patch, List<TestResult> guards) {
    return new PatchVerdict(
        patch, guards.isEmpty() ? Finding.UNGUARDED : Finding.GUARDED, guards, "");
  }

  static PatchVerdict notChecked(String patch, String reason) {
    return new PatchVerdict(patch, Finding.NOT_CHECKED, List.of(), reason);
  }

  /**
   * Joins this verdict with that of another cell. A patch that only one release needs counts as
   * guarded.
   */
  PatchVerdict and(PatchVerdict other) {
    PatchVerdict decisive = other.finding.compareTo(finding) > 0 ? other : this;
    return new PatchVerdict(
        patch,
        decisive.finding,
        Stream.concat(guards.stream(), other.guards.stream()).toList(),
        decisive.reason);
  }
}
