package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.InterpreterOptions;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.patching.Patcher;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Placeholders;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.resolution.IndexQuery;
import io.github.junitpyodide.internal.plan.resolution.IndexWheels;
import io.github.junitpyodide.internal.plan.resolution.PackagePlanner;
import io.github.junitpyodide.internal.plan.resolution.ToolPlanner;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Does everything that happens on the host before Python boots. Bad input is a {@link
 * PyodideSetupException}.
 */
public final class Planner {
  private Planner() {}

  /**
   * Picks the release, gets the runtime, and resolves and checks packages, files and variables.
   *
   * @param early gets the plan without its packages, as soon as that is known
   */
  public static Plan plan(RunSpec written, Launcher launcher, Consumer<Plan> early) {
    RunSpec spec = Placeholders.fill(written, launcher);
    InterpreterOptions options = InterpreterConfiguration.read(spec);
    List<Requirement> wanted = Requirements.parse("packages", spec.packages());
    List<Requirement> fromIndex = Requirements.parse("requirements", spec.requirements());
    Map<String, String> env = GuestInputs.env(spec.env());
    List<Plan.Copy> files = new ArrayList<>(GuestInputs.files(spec.locations(), spec.files()));
    files.addAll(spec.copies());
    Patcher patcher = spec.hasPatches() ? new Patcher(spec) : null;
    LocalWheels local = LocalWheels.of(spec);
    RuntimeDirectory own = spec.ownRuntime().orElse(null);
    Release release = ReleaseChooser.choose(spec, own, local, launcher);
    ReleaseChooser.requireRunnable(launcher, release);
    Map<String, Wheel> wheels = local.choose(release);
    RuntimeDirectory runtime =
        own != null ? own : new Runtimes(spec.cache(), spec.network()).release(release.version());

    Function<List<PlannedPackage>, Plan> planOf =
        packages ->
            new Plan(
                launcher,
                runtime,
                packages,
                files,
                env,
                options,
                new ToolPlanner(spec, release, runtime, packages));
    Plan bare = planOf.apply(List.of());
    early.accept(bare);
    wheels.keySet().forEach(project -> wanted.add(Requirement.named(project)));
    wanted.addAll(fromIndex);
    if (wanted.isEmpty() && patcher == null) {
      return bare;
    }
    PackagePlanner packages = new PackagePlanner(spec, release, runtime);
    if (patcher != null) {
      Set<String> supplied = wanted.stream().map(Requirement::key).collect(Collectors.toSet());
      fromIndex.addAll(patcher.fromIndex(supplied, packages::lockfile));
      // First, since a wheel's metadata does not name the shared libraries that it needs.
      wanted.addAll(0, patcher.wanted());
    }
    if (!fromIndex.isEmpty()) {
      Map<String, Version> present = new HashMap<>();
      wheels.forEach((project, wheel) -> present.put(project, wheel.fileName().version()));
      wheels.putAll(
          IndexWheels.cached(
              spec,
              IndexQuery.of(
                  release.target(), fromIndex, present, wheels.values(), packages.fallback())));
    }
    if (patcher != null) {
      wheels.putAll(patcher.replacements(release));
    }
    List<PlannedPackage> planned = packages.plan(wanted, wheels, List.of());
    return planOf.apply(patcher == null ? planned : patcher.apply(planned, release));
  }
}
