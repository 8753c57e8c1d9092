package io.github.junitpyodide.internal.plan;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.interpreter.PackageSource;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.resolution.Sources;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Plans what a test asks for while it runs, as if the user had named it among the packages. */
public final class PackagesOnDemand implements PackageSource {
  private final RunSpec spec;
  private final PendingRuntime runtime;
  private final Plan plan;
  private final Map<Set<String>, List<PlannedPackage>> planned = new ConcurrentHashMap<>();

  /** Creates a source that extends the plan from which the interpreter has booted. */
  public PackagesOnDemand(Plan plan) {
    spec = plan.resolved().inputs().spec();
    runtime = PendingRuntime.of(plan.setup().runtime());
    this.plan = plan;
  }

  @Override
  public boolean has(String name) {
    String canonical = ProjectNames.canonical(name);
    if (plan.setup().packages().stream()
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
    return planned.computeIfAbsent(Set.copyOf(names), unused -> planWith(names));
  }

  private List<PlannedPackage> planWith(Set<String> names) {
    List<String> packages = new ArrayList<>(spec.packages());
    List<String> requirements = new ArrayList<>(spec.requirements());
    Sources sources = sources();
    for (String name : names) {
      (sources.comesFromIndex(name) ? requirements : packages).add(name);
    }
    ResolvedSpec wider = plan.resolved().withPackages(packages, requirements);
    try (Progress.Activity downloads = wider.inputs().progress().downloads().group()) {
      return new Planner(wider, plan.wheels(), plan.log())
          .planPackages(wider.pendingRuntime(runtime::get));
    }
  }

  private Sources sources() {
    return new Sources(plan.resolved().inputs(), plan.resolved().release(), runtime);
  }
}
