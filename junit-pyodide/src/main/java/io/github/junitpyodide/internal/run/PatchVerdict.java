package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.internal.run.suite.TestResult;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the runs without a patch have shown.
 *
 * @param patch its name in the report
 * @param guards the passes, with all patches, of the tests that fail without this one
 * @param reason why it was not checked; empty if it was
 */
public record PatchVerdict(String patch, Finding finding, List<TestResult> guards, String reason) {
  /** Of the findings in several cells, the last in this order counts. */
  public enum Finding {
    NOT_CHECKED,
    UNGUARDED,
    /** The run without it could not be set up, for a reason that is not the patch's. */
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

  /** With another cell's. A patch that only one release needs is guarded. */
  PatchVerdict and(PatchVerdict other) {
    PatchVerdict decisive = other.finding.compareTo(finding) > 0 ? other : this;
    return new PatchVerdict(
        patch,
        decisive.finding,
        Stream.concat(guards.stream(), other.guards.stream()).toList(),
        decisive.reason);
  }
}
