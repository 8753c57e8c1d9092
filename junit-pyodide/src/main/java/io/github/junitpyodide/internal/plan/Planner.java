package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.InterpreterOptions;
import io.github.junitpyodide.internal.interpreter.PackageLog;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.patching.Patcher;
import io.github.junitpyodide.internal.plan.project.ProjectSettings;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Placeholders;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.resolution.Need;
import io.github.junitpyodide.internal.plan.resolution.PackagePlanner;
import io.github.junitpyodide.internal.plan.resolution.PackageSelector;
import io.github.junitpyodide.internal.plan.resolution.PinnedWheels;
import io.github.junitpyodide.internal.plan.resolution.ToolPlanner;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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
    List<Requirement> locked = Requirements.parse(spec, Setting.PACKAGES, spec.packages());
    List<Requirement> fromIndex =
        Requirements.parse(spec, Setting.REQUIREMENTS, spec.requirements());
    Map<String, String> ownEnv = GuestInputs.env(spec);
    List<Plan.Copy> files = new ArrayList<>(GuestInputs.files(spec.locations(), spec.files()));
    files.addAll(spec.copies());
    Patcher patcher = spec.hasPatches() ? new Patcher(spec) : null;
    LocalWheels local = LocalWheels.of(spec);
    RuntimeDirectory own = spec.ownRuntime().orElse(null);
    Release release = ReleaseChooser.choose(spec, own, local);
    Map<String, Wheel> wheels = local.choose(release);
    ProjectSettings project =
        ProjectSettings.read(
            PinnedWheels.withoutItsGroupsAndExtras(spec), release.target(), wheels);
    Map<String, String> env = new LinkedHashMap<>(project.env());
    env.putAll(ownEnv);
    Set<String> underTest = new HashSet<>(wheels.keySet());
    if (patcher != null) {
      patcher.recipePackage().ifPresent(underTest::add);
    }
    RuntimeDirectory runtime = own != null ? own : ReleaseChooser.runtimeOf(spec, release);

    PackageLog log =
        new PackageLog(
            spec.configuration().flag("show.packages", false)
                ? "Package on Pyodide " + runtime.version()
                : null);
    Function<List<PlannedPackage>, Plan> planOf =
        packages ->
            new Plan(
                launcher,
                runtime,
                log.add(packages),
                Set.copyOf(underTest),
                project.project(),
                GuestInputs.tree(spec),
                files,
                Collections.unmodifiableMap(env),
                options,
                new ToolPlanner(spec, release, runtime, packages, log),
                log);
    Plan bare = planOf.apply(List.of());
    early.accept(bare);
    wheels.keySet().forEach(name -> locked.add(Requirement.named(name)));
    PackagePlanner packages =
        new PackagePlanner(spec, release, runtime, project.rules().indexOptions());
    if (patcher != null) {
      Set<String> supplied =
          Stream.concat(locked.stream(), fromIndex.stream())
              .map(Requirement::key)
              .collect(Collectors.toSet());
      fromIndex.addAll(patcher.fromIndex(supplied, packages::lockfile));
      // First, since a wheel's metadata does not name the shared libraries that it needs.
      locked.addAll(0, patcher.wanted());
    }
    List<Need> needs = new ArrayList<>();
    locked.forEach(each -> needs.add(Need.ofUser(each, Need.Reason.LOCKED)));
    fromIndex.forEach(each -> needs.add(Need.ofUser(each, Need.Reason.INDEX)));
    needs.addAll(project.needs());
    wheels.putAll(project.localWheels());
    List<PlannedPackage> planned =
        new PackageSelector(spec, release.target(), packages, project.rules(), wheels)
            .select(needs, patcher == null ? Map.of() : patcher.replacements(release), underTest);
    return planOf.apply(
        patcher == null
            ? planned
            : patcher.apply(planned, release, wheels.keySet(), packages::lockfile));
  }
}
