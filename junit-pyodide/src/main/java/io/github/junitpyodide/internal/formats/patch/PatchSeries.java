package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Patches in their order, over packages that may contain some of them already. */
public final class PatchSeries {
  private final List<PlacedPatch> patches = new ArrayList<>();
  private final Set<PlacedPatch> builtIn = new HashSet<>();

  /** The files with none of the patches. */
  private SitePackages base;

  /** The files as they were built, if they contain every patch. */
  private @Nullable SitePackages complete;

  /**
   * The files after the patches, of which each is applied wholly or not at all.
   *
   * @param findings one for each patch that was tried
   */
  public record Patched(SitePackages site, List<PatchFinding> findings) {}

  /** Finds each patch's files, and which of the patches the packages already contain. */
  public PatchSeries(SitePackages site, List<Patch> series) {
    InstallLayout layout = new InstallLayout(site, series);
    series.forEach(patch -> patches.add(new PlacedPatch(patch, layout, site)));
    base = site;
    if (apply(null).findings().stream().noneMatch(each -> each.status() == PatchStatus.CONFLICTS)) {
      return;
    }
    // Patches are undone from the last to the first, since a later patch may have changed an
    // earlier one's lines.
    for (int index = patches.size() - 1; index >= 0; index--) {
      PlacedPatch patch = patches.get(index);
      PatchAttempt undone = PatchAttempt.undo(patch.diffs, base);
      if (undone.succeeded() && !patch.diffs.isEmpty()) {
        builtIn.add(patch);
        base = undone.result;
      }
    }
    complete =
        patches.stream().allMatch(each -> each.diffs.isEmpty() || builtIn.contains(each))
            ? site
            : null;
  }

  /**
   * Applies every patch except {@code leftOut}, which may be null. If the packages already contain
   * that patch, it is undone.
   */
  public Patched apply(@Nullable Patch leftOut) {
    SitePackages site = base;
    List<PatchFinding> findings = new ArrayList<>();
    for (PlacedPatch patch : patches) {
      if (!patch.patch.equals(leftOut)) {
        PatchAttempt attempt = PatchAttempt.apply(patch.diffs, site);
        findings.add(findingFor(patch, attempt));
        site = attempt.succeeded() ? attempt.result : site;
      }
    }
    return new Patched(
        leftOut == null && complete != null ? complete : site, List.copyOf(findings));
  }

  private PatchFinding findingFor(PlacedPatch patch, PatchAttempt attempt) {
    List<String> details = new ArrayList<>(attempt.conflicts);
    details.addAll(attempt.present);
    patch.foreign.forEach(file -> details.add(file + ": no installed package has this file."));
    boolean isBuiltIn = builtIn.contains(patch);
    PatchStatus status;
    if (!details.isEmpty()) {
      status = PatchStatus.CONFLICTS;
    } else if (!patch.rebuild.isEmpty()) {
      status = PatchStatus.REBUILD;
      if (isBuiltIn) {
        details.add("Its changes to installed files are in them already.");
      }
    } else if (patch.diffs.isEmpty()) {
      status = PatchStatus.NOT_SHIPPED;
    } else if (isBuiltIn) {
      status = PatchStatus.UPSTREAM;
    } else if (patch.changesGeneratedFiles()) {
      status = PatchStatus.PARTLY;
      details.addAll(attempt.shifts);
    } else {
      status = attempt.shifts.isEmpty() ? PatchStatus.APPLIES : PatchStatus.OFFSET;
      details.addAll(attempt.shifts);
    }
    return new PatchFinding(
        patch.patch,
        status,
        List.copyOf(details),
        List.copyOf(patch.rebuild),
        isBuiltIn ? List.of() : List.copyOf(patch.buildInputs),
        List.copyOf(patch.notShipped),
        !isBuiltIn && !patch.diffs.isEmpty());
  }
}
