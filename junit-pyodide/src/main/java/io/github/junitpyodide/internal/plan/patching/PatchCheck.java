package io.github.junitpyodide.internal.plan.patching;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.patch.Patch;
import io.github.junitpyodide.internal.formats.patch.PatchFinding;
import io.github.junitpyodide.internal.formats.patch.PatchSeries;
import io.github.junitpyodide.internal.formats.patch.SitePackages;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import java.nio.file.Path;
import java.util.List;

/** Reports what patches would do to a wheel for any platform, without running the wheel. */
public final class PatchCheck {
  private PatchCheck() {}

  /**
   * Returns a finding for each patch against the spec's only wheel. If the recipe does not build
   * that wheel, its patches are read as ordinary patches, because a newer wheel may lack a patched
   * module.
   */
  public static List<PatchFinding> of(RunInputs inputs) {
    List<Path> wheels = LocalWheels.find(inputs);
    if (wheels.size() > 1) {
      throw new PyodideSetupException(
          "%s names %d wheels: %s. Name one of them."
              .formatted(
                  inputs.spec().wheels().get(0),
                  wheels.size(),
                  wheels.stream().map(Path::getFileName).toList()));
    }
    Target target = Releases.all().get(0).target();
    Wheel wheel = inputs.memos().wheel(wheels.get(0)).checked();
    Installation installed = Installation.of(wheel, target, target.sitePackages());
    PatchFiles files = new PatchFiles(inputs);
    List<Patch> patches =
        files.recipe().filter(recipe -> recipe.builds(wheel.fileName())).isPresent()
            ? files.read()
            : files.files().stream().map(Patch::read).toList();
    return new PatchSeries(SitePackages.of(target.sitePackages(), List.of(installed)), patches)
        .apply(null)
        .findings();
  }
}
