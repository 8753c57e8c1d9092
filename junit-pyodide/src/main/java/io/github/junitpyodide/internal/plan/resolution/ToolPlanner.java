package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.interpreter.PackageLog;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.ToolSupplier;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.FetchProgress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Plans tools such as pytest on top of the installed packages, none of which is replaced. A tool
 * comes from the user's own lockfile if that has a version that fits, and else from the index.
 */
public final class ToolPlanner implements ToolSupplier {
  private final RunSpec spec;
  private final Release release;
  private final PendingRuntime runtime;
  private final List<PlannedPackage> installed;
  private final InstallRules rules;
  private final PackageLog log;
  private final Map<List<String>, List<PlannedPackage>> planned = new ConcurrentHashMap<>();

  private final Map<List<String>, PyodideSetupException> unreported = new ConcurrentHashMap<>();

  public ToolPlanner(
      RunSpec spec,
      Release release,
      PendingRuntime runtime,
      List<PlannedPackage> installed,
      InstallRules rules,
      PackageLog log) {
    this.spec = spec;
    this.release = release;
    this.runtime = runtime;
    this.installed = installed;
    // The user's "without" and hashes apply to the plan's packages, and not to tools.
    this.rules = new InstallRules(Set.of(), rules.constraints(), Map.of(), rules.indexOptions());
    this.log = log;
  }

  /** Plans a tool before it is asked for. A failure is thrown later, by {@link #supply}. */
  public void prepare(String requirement) {
    List<String> requirements = List.of(requirement);
    try {
      var unused = supply(requirements);
    } catch (PyodideSetupException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      unreported.put(requirements, e);
    }
  }

  @Override
  public List<PlannedPackage> supply(List<String> requirements) {
    PyodideSetupException failure = unreported.remove(requirements);
    if (failure != null) {
      throw failure;
    }
    try (FetchProgress.Group downloads = FetchProgress.group()) {
      return planned.computeIfAbsent(requirements, this::plan);
    }
  }

  private List<PlannedPackage> plan(List<String> requirements) {
    Sources sources = new Sources(spec, release, runtime);
    List<Need> needs =
        Need.ofUser(Requirements.parse("requirements", requirements), sources.target);
    List<PlannedPackage> all = new ArrayList<>(installed);
    all.addAll(planBeyond(all, needs.stream().filter(sources::isLockedByUser).toList(), sources));

    Map<String, Version> present = new HashMap<>();
    all.forEach(each -> StubWheels.add(present, each.name(), each.version()));
    IndexQuery query =
        IndexQuery.of(sources.target, needs, present, List.of(), sources.fallback(), rules);
    sources.index.ask(query);
    sources.index.announce(query.needs());
    all.addAll(planBeyond(all, needs, sources));
    return log.add(List.copyOf(all.subList(installed.size(), all.size())));
  }

  private List<PlannedPackage> planBeyond(
      List<PlannedPackage> present, List<Need> needs, Sources sources) {
    Map<String, String> versions = new HashMap<>();
    present.forEach(each -> versions.put(ProjectNames.canonical(each.name()), each.version()));
    DependencyResolver.Resolution resolution =
        new DependencyResolver(sources, versions).follow(needs);
    if (!resolution.unmet().isEmpty()) {
      throw new PyodideSetupException(
          "%s Supply a version that fits through %s or %s."
              .formatted(
                  resolution.unmet().values().iterator().next(),
                  Setting.WHEELS.nameIn(spec),
                  Setting.REQUIREMENTS.nameIn(spec)));
    }
    return new PackagePlanner(sources).plan(resolution.choices(), present);
  }
}
