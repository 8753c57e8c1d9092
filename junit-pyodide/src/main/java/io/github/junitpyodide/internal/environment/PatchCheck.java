package io.github.junitpyodide.internal.environment;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.patch.Finding;
import io.github.junitpyodide.internal.patch.Patch;
import io.github.junitpyodide.internal.patch.Series;
import io.github.junitpyodide.internal.patch.Site;
import io.github.junitpyodide.internal.wheel.Installation;
import io.github.junitpyodide.internal.wheel.Target;
import io.github.junitpyodide.internal.wheel.Wheel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Tells what patches would do to a wheel of any platform, without running it. */
public final class PatchCheck {
  private PatchCheck() {}

  /**
   * For the settings' one wheel. A recipe only lists patches here, since the wheel may be newer.
   */
  public static List<Finding> of(Settings settings) {
    Workspace workspace = new Workspace(settings, Map.of());
    List<Path> wheels = LocalWheels.find(workspace.locations, settings.wheels());
    if (wheels.size() > 1) {
      throw new PyodideSetupException(
          "%s names %d wheels: %s. Name one of them."
              .formatted(
                  settings.wheels().get(0),
                  wheels.size(),
                  wheels.stream().map(Path::getFileName).toList()));
    }
    Target target = Releases.all().get(0).target();
    Installation wheel =
        Installation.of(Wheel.open(wheels.get(0)).checked(), target, target.sitePackages());
    List<Patch> patches = new PatchFiles(workspace).files().stream().map(Patch::read).toList();
    return new Series(Site.of(target.sitePackages(), List.of(wheel)), patches)
        .apply(null)
        .findings();
  }
}
