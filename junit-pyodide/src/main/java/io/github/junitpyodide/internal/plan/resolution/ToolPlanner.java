package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.interpreter.PackageLog;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.ToolSupplier;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.support.FetchProgress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Plans what tools such as pytest need beyond the installed packages, none of which is replaced.
 * They come from the user's own lockfile if it has them, else from the package index.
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
    // What the user leaves out, or holds to hashes, concerns the packages only.
    this.rules = new InstallRules(Set.of(), rules.constraints(), Map.of(), rules.indexOptions());
    this.log = log;
  }

  /** Plans a tool before it is asked for. A failure is kept for the one who asks. */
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
    List<Requirement> wanted = Requirements.parse("requirements", requirements);
    PackagePlanner packages = new PackagePlanner(spec, release, runtime, List.of());
    List<Requirement> locked =
        wanted.stream()
            .filter(
                tool ->
                    packages
                        .ownVersionOf(tool.name())
                        .filter(tool.specifier()::contains)
                        .isPresent())
            .toList();
    List<PlannedPackage> all = new ArrayList<>(installed);
    all.addAll(packages.plan(locked, IndexAnswer.EMPTY, all));

    Map<String, Version> present = new HashMap<>();
    all.forEach(each -> StubWheels.add(present, each.name(), each.version()));
    IndexQuery query = IndexQuery.of(release.target(), wanted, present, packages.fallback(), rules);
    all.addAll(packages.plan(wanted, IndexWheels.cached(spec, query), all));
    return log.add(List.copyOf(all.subList(installed.size(), all.size())));
  }
}
