package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.plan.patching.Patcher;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.release.Releases;
import io.github.junitpyodide.internal.plan.resolution.IndexQuery;
import io.github.junitpyodide.internal.plan.resolution.IndexWheels;
import io.github.junitpyodide.internal.plan.resolution.PackagePlanner;
import io.github.junitpyodide.internal.plan.resolution.StubWheels;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Workspace;

import io.github.junitpyodide.internal.fetch.RuntimeFolder;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeFolder;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Does everything that happens on the host before Python boots. Bad input is a {@link
 * PyodideSetupException}.
 */
public final class Planner {
  private Planner() {}

  /** Picks the release, gets the runtime, and resolves and checks packages, files and variables. */
  public static Plan plan(RunSpec settings, Launcher launcher) {
    return plan(settings, launcher, bare -> {});
  }

  /** {@code early} gets the plan without its packages, as soon as that is known. */
  public static Plan plan(RunSpec settings, Launcher launcher, Consumer<Plan> early) {
    return plan(new Workspace(settings, System.getenv()), launcher, early);
  }

  static Plan plan(Workspace workspace, Launcher launcher, Consumer<Plan> early) {
    RunSpec settings = workspace.settings;
    List<Requirement> wanted = Workspace.requirements("packages", settings.packages());
    List<Requirement> fromIndex = Workspace.requirements("requirements", settings.requirements());
    Map<String, String> env = GuestInputs.env(settings.env());
    List<Plan.Copy> files = GuestInputs.files(workspace.locations, settings.files());
    Patcher patcher = settings.patching().isEmpty() ? null : new Patcher(workspace);
    LocalWheels local = workspace.wheels();
    RuntimeFolder own = workspace.ownRuntime().orElse(null);
    Release release = ReleaseChooser.choose(workspace, own, local, launcher);
    ReleaseChooser.requireRunnable(launcher, release);
    Map<String, Wheel> wheels = local.choose(release);

    RuntimeFolder folder =
        own != null
            ? own
            : new Runtimes(workspace.cache, workspace.network).release(release.version());
    RuntimeFolder runtime =
        new RuntimeFolder(folder.folder(), release.version(), folder.fingerprint());
    early.accept(new Plan(runtime, List.of(), files, env));
    for (String project : wheels.keySet()) {
      wanted.add(Requirement.named(project));
    }
    wanted.addAll(fromIndex);
    if (wanted.isEmpty() && patcher == null) {
      return new Plan(runtime, List.of(), files, env);
    }
    PackagePlanner packages = new PackagePlanner(workspace, release, runtime);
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
              workspace,
              IndexQuery.of(
                  release.target(), fromIndex, present, wheels.values(), packages.fallback())));
    }
    if (patcher != null) {
      wheels.putAll(patcher.replacements(release));
    }
    List<PlannedPackage> planned = packages.plan(wanted, wheels, List.of());
    return new Plan(
        runtime, patcher == null ? planned : patcher.apply(planned, release), files, env);
  }

  /**
   * What tools such as pytest need beyond a plan's packages, none of which is replaced. They come
   * from the user's own lockfile if it has them, else from the package index.
   */
  public static List<PlannedPackage> extra(
      RunSpec settings, Plan plan, List<String> requirements) {
    return extra(new Workspace(settings, System.getenv()), plan, requirements);
  }

  static List<PlannedPackage> extra(Workspace workspace, Plan plan, List<String> requirements) {
    RuntimeFolder runtime = plan.distribution();
    Release release =
        workspace.settings.dist() == null
            ? Releases.find(runtime.version()).orElseThrow()
            : Lookups.releaseOf(runtime);
    List<Requirement> wanted = Workspace.requirements("requirements", requirements);
    Optional<Lockfile> lockfile = workspace.ownLockfile();
    List<Requirement> locked =
        wanted.stream()
            .filter(
                tool ->
                    lockfile
                        .flatMap(own -> own.find(tool.name()))
                        .filter(entry -> tool.specifier().contains(entry.version()))
                        .isPresent())
            .toList();
    PackagePlanner packages = new PackagePlanner(workspace, release, runtime);
    List<PlannedPackage> all = new ArrayList<>(plan.packages());
    all.addAll(packages.plan(locked, Map.of(), all));

    Map<String, Version> present = new HashMap<>();
    all.forEach(installed -> StubWheels.add(present, installed.name(), installed.version()));
    IndexQuery query =
        IndexQuery.of(release.target(), wanted, present, List.of(), packages.fallback());
    all.addAll(packages.plan(wanted, IndexWheels.cached(workspace, query), all));
    return List.copyOf(all.subList(plan.packages().size(), all.size()));
  }
}
