package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Plans tools such as pytest on top of the installed packages, none of which is replaced. A tool
 * comes from the user's own lockfile if that has a version that fits, and else from the index.
 */
public final class ToolPlanner {
  private final Sources sources;
  private final InstallRules rules;

  /** Takes sources that have not been asked yet, and the rules of the plan's packages. */
  public ToolPlanner(Sources sources, InstallRules rules) {
    this.sources = sources;
    // The user's "without" and hashes apply to the plan's packages, and not to tools.
    this.rules = new InstallRules(Set.of(), rules.constraints(), Map.of(), rules.indexOptions());
  }

  /** Returns what the requirements need beyond the installed packages. */
  public List<PlannedPackage> plan(List<String> requirements, List<PlannedPackage> installed) {
    try (Progress.Activity downloads = sources.inputs.progress().downloads().group()) {
      return resolve(requirements, installed);
    }
  }

  private List<PlannedPackage> resolve(List<String> requirements, List<PlannedPackage> installed) {
    List<Need> needs =
        Need.ofUser(Requirements.parse("requirements", requirements), sources.target);
    List<PlannedPackage> all = new ArrayList<>(installed);
    all.addAll(planBeyond(all, needs.stream().filter(sources::isLockedByUser).toList()));

    Map<String, Version> present = new HashMap<>();
    all.forEach(each -> StubWheels.add(present, each.name(), each.version()));
    IndexQuery query =
        IndexQuery.of(sources.target, needs, present, List.of(), sources.fallback(), rules);
    sources.index.ask(query);
    sources.index.announce(query.needs());
    all.addAll(planBeyond(all, needs));
    return List.copyOf(all.subList(installed.size(), all.size()));
  }

  private List<PlannedPackage> planBeyond(List<PlannedPackage> present, List<Need> needs) {
    Map<String, String> versions = new HashMap<>();
    present.forEach(each -> versions.put(ProjectNames.canonical(each.name()), each.version()));
    DependencyResolver.Resolution resolution =
        new DependencyResolver(sources, versions).follow(needs);
    if (!resolution.unmet().isEmpty()) {
      throw new PyodideSetupException(
          "%s Supply a version that fits through %s or %s."
              .formatted(
                  resolution.unmet().values().iterator().next(),
                  Setting.WHEELS.nameIn(sources.inputs.spec()),
                  Setting.REQUIREMENTS.nameIn(sources.inputs.spec())));
    }
    return new PackagePlanner(sources).plan(resolution.choices(), present);
  }
}
