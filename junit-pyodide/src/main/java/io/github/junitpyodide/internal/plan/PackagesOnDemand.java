package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.interpreter.PackageSource;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Placeholders;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.resolution.Sources;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Plans what a test asks for while it runs, as if the user had named it among the packages. */
public final class PackagesOnDemand implements PackageSource {
  private final RunSpec spec;
  private final Plan plan;
  private final Map<Set<String>, List<PlannedPackage>> planned = new ConcurrentHashMap<>();

  /** Takes the plan that the interpreter has booted from, and the spec of that plan. */
  public PackagesOnDemand(RunSpec spec, Plan plan) {
    this.spec = spec;
    this.plan = plan;
  }

  @Override
  public boolean has(String name) {
    String canonical = ProjectNames.canonical(name);
    if (plan.packages().stream()
        .anyMatch(each -> ProjectNames.canonical(each.name()).equals(canonical))) {
      return true;
    }
    return sources().mayHave(name);
  }

  @Override
  public boolean isUsersOwn() {
    return spec.lockfile() != null
        || spec.dist() != null
        || spec.project() != null
        || !spec.wheels().isEmpty()
        || spec.takesDependenciesFromIndex();
  }

  @Override
  public List<String> providersOf(List<String> modules) {
    return modules.stream()
        .flatMap(module -> sources().lockfile().providersOf(module).stream())
        .toList();
  }

  @Override
  public List<PlannedPackage> plan(Set<String> names) {
    return planned.computeIfAbsent(Set.copyOf(names), unused -> plan.log().add(planWith(names)));
  }

  private List<PlannedPackage> planWith(Set<String> names) {
    List<String> packages = new ArrayList<>(spec.packages());
    List<String> requirements = new ArrayList<>(spec.requirements());
    Sources sources = sources();
    for (String name : names) {
      (sources.comesFromIndex(name) ? requirements : packages).add(name);
    }
    RunSpec wider = spec.toBuilder().packages(packages).requirements(requirements).build();
    return Planner.plan(wider, plan.launcher(), bare -> {}).packages();
  }

  private Sources sources() {
    RunSpec filled = Placeholders.fill(spec, plan.launcher());
    return new Sources(
        filled, ReleaseChooser.of(plan.runtime()), PendingRuntime.of(plan.runtime()));
  }
}
