package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.PyodideSetupException;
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
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Placeholders;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import io.github.junitpyodide.internal.plan.resolution.Need;
import io.github.junitpyodide.internal.plan.resolution.PackageSelector;
import io.github.junitpyodide.internal.plan.resolution.PylockSource;
import io.github.junitpyodide.internal.plan.resolution.Sources;
import io.github.junitpyodide.internal.plan.resolution.ToolPlanner;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Background;
import io.github.junitpyodide.internal.support.FetchProgress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Does everything that happens on the host before Python boots. Bad input is a {@link
 * PyodideSetupException}.
 */
public final class Planner {
  private final RunSpec spec;
  private final Launcher launcher;
  private final InterpreterOptions options;
  private final List<Requirement> locked;
  private final List<Requirement> fromIndex;
  private final Map<String, String> ownEnv;
  private final List<Plan.Copy> files;
  private final @Nullable Patcher patcher;
  private final LocalWheels local;
  private final @Nullable RuntimeDirectory own;
  private final Release release;
  private final PackageLog log;

  /** The wheels that the user has named, by canonical name, and what the project adds to them. */
  private record Inputs(Map<String, Wheel> wheels, ProjectSettings project) {}

  /** Checks the settings, and picks the release. */
  private Planner(RunSpec written, Launcher launcher) {
    this.launcher = launcher;
    spec = Placeholders.fill(written, launcher);
    options = InterpreterConfiguration.read(spec);
    locked = Requirements.parse(spec, Setting.PACKAGES, spec.packages());
    fromIndex = Requirements.parse(spec, Setting.REQUIREMENTS, spec.requirements());
    ownEnv = GuestInputs.env(spec);
    files = new ArrayList<>(GuestInputs.files(spec.locations(), spec.files()));
    files.addAll(spec.copies());
    patcher = spec.hasPatches() ? new Patcher(spec) : null;
    local = LocalWheels.of(spec);
    own = spec.ownRuntime().orElse(null);
    release = ReleaseChooser.choose(spec, own, local);
    log =
        new PackageLog(
            spec.configuration().flag("show.packages", false)
                ? "Package on Pyodide " + release.version()
                : null);
  }

  /** Plans for an interpreter that may never need a tool. */
  public static Plan plan(RunSpec written, Launcher launcher, Consumer<Plan> early) {
    return plan(written, launcher, Optional.empty(), early);
  }

  /**
   * Picks the release, gets the runtime, and resolves and checks packages, files and variables.
   *
   * <p>The runtime is fetched, and {@code early} runs, while the packages are. Whichever fails
   * first, an error in the inputs wins over one of the runtime, and that over one of a package.
   *
   * @param tool the requirement that {@link Plan#tools} is going to be asked for
   * @param early gets a plan with no packages and no project, as soon as Python can boot from it.
   *     It runs on another thread, which is awaited, or interrupted if planning fails
   */
  public static Plan plan(
      RunSpec written, Launcher launcher, Optional<String> tool, Consumer<Plan> early) {
    try (FetchProgress.Group downloads = FetchProgress.group()) {
      return new Planner(written, launcher).plan(tool, early);
    }
  }

  private Plan plan(Optional<String> tool, Consumer<Plan> early) {
    try (Background<RuntimeDirectory> fetching =
        Background.start(
            "Fetching Pyodide " + release.version(),
            () -> own != null ? own : ReleaseChooser.runtimeOf(spec, release))) {
      PendingRuntime runtime =
          own != null ? PendingRuntime.of(own) : PendingRuntime.of(release, fetching::get);
      Inputs readFirst = ProjectSettings.mayAffectBoot(spec) ? readInputs() : null;
      Map<String, String> env = readFirst == null ? ownEnv : envWith(readFirst.project);
      try (Background<Boolean> booting =
          Background.start("The boot", () -> tell(early, runtime, env))) {
        Plan plan = complete(readFirst != null ? readFirst : readInputs(), runtime, tool);
        var unused = booting.get();
        return plan;
      }
    }
  }

  /** False if that fails. The runtime or the real boot then fails too, and reports it. */
  private boolean tell(Consumer<Plan> early, PendingRuntime runtime, Map<String, String> env) {
    try {
      ToolPlanner tools =
          new ToolPlanner(spec, release, runtime, List.of(), InstallRules.NONE, log);
      early.accept(
          new Plan(
              launcher,
              runtime.get(),
              List.of(),
              Set.of(),
              null,
              null,
              List.of(),
              env,
              options,
              tools,
              log));
      return true;
    } catch (PyodideSetupException e) {
      return false;
    }
  }

  private Inputs readInputs() {
    Map<String, Wheel> wheels = local.choose(release);
    return new Inputs(
        wheels,
        ProjectSettings.read(
            PylockSource.withoutItsGroupsAndExtras(spec), release.target(), wheels));
  }

  private Map<String, String> envWith(ProjectSettings project) {
    Map<String, String> env = new LinkedHashMap<>(project.env());
    env.putAll(ownEnv);
    return Collections.unmodifiableMap(env);
  }

  private Plan complete(Inputs inputs, PendingRuntime runtime, Optional<String> tool) {
    Set<String> underTest = new HashSet<>(inputs.wheels.keySet());
    if (patcher != null) {
      patcher.recipePackage().ifPresent(underTest::add);
    }
    List<PlannedPackage> packages;
    try {
      packages = log.add(select(inputs, runtime, underTest));
    } catch (PyodideSetupException e) {
      if (!Thread.currentThread().isInterrupted()) {
        var unused = runtime.get();
      }
      throw e;
    }
    ToolPlanner tools =
        new ToolPlanner(spec, release, runtime, packages, inputs.project.rules(), log);
    tool.ifPresent(tools::prepare);
    return new Plan(
        launcher,
        runtime.get(),
        packages,
        Set.copyOf(underTest),
        inputs.project.project(),
        GuestInputs.tree(spec),
        files,
        envWith(inputs.project),
        options,
        tools,
        log);
  }

  private List<PlannedPackage> select(
      Inputs inputs, PendingRuntime runtime, Set<String> underTest) {
    Map<String, Wheel> wheels = inputs.wheels;
    ProjectSettings project = inputs.project;
    wheels.keySet().forEach(name -> locked.add(Requirement.named(name)));
    wheels.putAll(project.localWheels());
    Map<String, Wheel> replacements = patcher == null ? Map.of() : patcher.replacements(release);
    Sources sources = new Sources(spec, release, runtime, project.rules(), wheels, replacements);
    if (patcher != null) {
      Set<String> supplied =
          Stream.concat(locked.stream(), fromIndex.stream())
              .map(Requirement::key)
              .collect(Collectors.toSet());
      fromIndex.addAll(patcher.fromIndex(supplied, sources::lockfile));
      // First, since a wheel's metadata does not name the shared libraries that it needs.
      locked.addAll(0, patcher.wanted());
    }
    List<Need> needs = new ArrayList<>();
    locked.forEach(each -> needs.add(Need.ofUser(each, Need.Reason.LOCKED)));
    fromIndex.forEach(each -> needs.add(Need.ofUser(each, Need.Reason.INDEX)));
    needs.addAll(project.needs());
    List<PlannedPackage> planned = new PackageSelector(sources).select(needs, underTest);
    return patcher == null
        ? planned
        : patcher.apply(planned, release, wheels.keySet(), sources::lockfile);
  }
}
