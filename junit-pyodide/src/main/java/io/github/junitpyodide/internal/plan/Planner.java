package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.FileCopy;
import io.github.junitpyodide.internal.interpreter.GuestSetup;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.patching.Patcher;
import io.github.junitpyodide.internal.plan.project.ProjectNeeds;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import io.github.junitpyodide.internal.plan.resolution.Need;
import io.github.junitpyodide.internal.plan.resolution.PackageSelector;
import io.github.junitpyodide.internal.plan.resolution.PylockSource;
import io.github.junitpyodide.internal.plan.resolution.Sources;
import io.github.junitpyodide.internal.plan.resolution.ToolPlanner;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the {@link Plan} for a resolved spec and its wheels. It boots nothing. Bad input is a
 * {@link PyodideSetupException}.
 */
public final class Planner {
  /**
   * The tested versions of coverage.py. The range is narrow, because this library uses private
   * parts of coverage.py.
   */
  private static final String COVERAGE_VERSIONS = "coverage>=7.10,<7.19";

  private final ResolvedSpec resolved;
  private final RunInputs inputs;
  private final Map<String, Wheel> wheels;
  private final PackageLog log;

  private final List<FileCopy> files;
  private final @Nullable Patcher patcher;
  private final Set<String> underTest;

  /**
   * Checks the files and patches, so that a mistake in them is refused before anything is
   * downloaded.
   *
   * @param wheels the wheels under test, by canonical name
   * @param log gets every package that is planned
   */
  public Planner(ResolvedSpec resolved, Map<String, Wheel> wheels, PackageLog log) {
    this.resolved = resolved;
    this.wheels = wheels;
    this.log = log;
    inputs = resolved.inputs();
    RunSpec spec = inputs.spec();

    files = new ArrayList<>(GuestInputs.files(inputs.locations(), spec.files()));
    files.addAll(spec.copies());
    patcher = spec.hasPatches() ? new Patcher(inputs) : null;
    underTest = new HashSet<>(wheels.keySet());
    if (patcher != null) {
      patcher.recipePackage().ifPresent(underTest::add);
    }
  }

  /**
   * Resolves, fetches and checks the packages, while the runtime may still be downloading. If
   * several things fail, the reported error does not depend on timing: an error in the project's
   * files comes first, then a runtime that cannot be fetched, then an error in a package.
   *
   * @param pytest the requirement of pytest, if it is known that the interpreter will run it
   */
  public Plan plan(PendingRuntime runtime, Optional<String> pytest) {
    ProjectNeeds project = readProject();
    InstallRules rules = project.rules();
    try {
      List<PlannedPackage> packages = planPackages(project, runtime);
      Optional<List<PlannedPackage>> ofPytest =
          pytest.map(each -> planTools(resolved, log, List.of(each), runtime, packages, rules));
      boolean measures = !resolved.options().coverage().packages().isEmpty();
      List<PlannedPackage> ofCoverage =
          measures
              ? planTools(resolved, log, List.of(COVERAGE_VERSIONS), runtime, packages, rules)
              : List.of();
      GuestSetup setup =
          new GuestSetup(
              resolved.launcher(),
              runtime.get(),
              packages,
              Set.copyOf(underTest),
              ofPytest,
              ofCoverage,
              resolved.project() != null ? resolved.project().directory() : inputs.spec().tree(),
              List.copyOf(files),
              resolved.env(),
              resolved.options());
      return new Plan(resolved, wheels, setup, rules, log);
    } catch (PyodideSetupException e) {
      if (!Thread.currentThread().isInterrupted()) {
        var unused = runtime.get();
      }
      throw e;
    }
  }

  /** Plans what tools need beyond the packages of a plan that is already in use. */
  public static List<PlannedPackage> planTools(Plan plan, List<String> requirements) {
    GuestSetup setup = plan.setup();
    return planTools(
        plan.resolved(),
        plan.log(),
        requirements,
        plan.resolved().pendingRuntime(setup::runtime),
        setup.packages(),
        plan.rules());
  }

  private static List<PlannedPackage> planTools(
      ResolvedSpec resolved,
      PackageLog log,
      List<String> requirements,
      PendingRuntime runtime,
      List<PlannedPackage> installed,
      InstallRules rules) {

    Sources sources = new Sources(resolved.inputs(), resolved.release(), runtime);
    List<PlannedPackage> tools = new ToolPlanner(sources, rules).plan(requirements, installed);
    log.add(resolved, tools, Set.of());
    return tools;
  }

  /** Plans the packages alone, with no tools. */
  List<PlannedPackage> planPackages(PendingRuntime runtime) {
    return planPackages(readProject(), runtime);
  }

  private List<PlannedPackage> planPackages(ProjectNeeds project, PendingRuntime runtime) {
    Release release = resolved.release();
    Map<String, Wheel> local = new LinkedHashMap<>(wheels);
    local.putAll(project.localWheels());
    Map<String, Wheel> replacements = patcher == null ? Map.of() : patcher.replacements(release);
    Sources sources = new Sources(inputs, release, runtime, project.rules(), local, replacements);
    List<Need> needs = needsOfUser(sources);
    needs.addAll(project.needs());
    List<PlannedPackage> planned = new PackageSelector(sources).select(needs, underTest);
    if (patcher != null) {
      planned = patcher.apply(planned, release, local.keySet(), sources);
    }
    log.add(resolved, planned, underTest);
    return planned;
  }

  private ProjectNeeds readProject() {
    return ProjectNeeds.read(
        PylockSource.withoutItsGroupsAndExtras(inputs),
        resolved.project(),
        resolved.release().target(),
        wheels);
  }

  /** Returns the needs for the user's packages, wheels, requirements and recipe. */
  private List<Need> needsOfUser(Sources sources) {
    List<Requirement> locked = new ArrayList<>(resolved.packages());
    wheels.keySet().forEach(name -> locked.add(Requirement.named(name)));
    List<Requirement> fromIndex = new ArrayList<>(resolved.requirements());
    if (patcher != null) {
      Set<String> supplied =
          Stream.concat(locked.stream(), fromIndex.stream())
              .map(Requirement::key)
              .collect(Collectors.toSet());
      fromIndex.addAll(patcher.fromIndex(supplied, sources));
      // The recipe's packages come first, since a wheel's metadata does not name its shared
      // libraries.
      locked.addAll(0, patcher.wanted());
    }
    List<Need> needs = new ArrayList<>();
    locked.forEach(each -> needs.add(Need.ofUser(each, Need.Reason.LOCKED)));
    fromIndex.forEach(each -> needs.add(Need.ofUser(each, Need.Reason.INDEX)));
    return needs;
  }
}
