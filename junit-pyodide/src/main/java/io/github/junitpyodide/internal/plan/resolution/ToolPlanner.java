package io.github.junitpyodide.internal.plan.resolution;

import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.interpreter.PackageLog;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.ToolSupplier;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Plans what tools such as pytest need beyond the installed packages, none of which is replaced.
 * They come from the user's own lockfile if it has them, else from the package index.
 */
public final class ToolPlanner implements ToolSupplier {
  private final RunSpec spec;
  private final Release release;
  private final RuntimeDirectory runtime;
  private final List<PlannedPackage> installed;
  private final PackageLog log;
  private final Map<List<String>, List<PlannedPackage>> planned = new ConcurrentHashMap<>();

  public ToolPlanner(
      RunSpec spec,
      Release release,
      RuntimeDirectory runtime,
      List<PlannedPackage> installed,
      PackageLog log) {
    this.spec = spec;
    this.release = release;
    this.runtime = runtime;
    this.installed = installed;
    this.log = log;
  }

  @Override
  public List<PlannedPackage> supply(List<String> requirements) {
    return planned.computeIfAbsent(requirements, this::plan);
  }

  private List<PlannedPackage> plan(List<String> requirements) {
    List<Requirement> wanted = Requirements.parse("requirements", requirements);
    PackagePlanner packages = new PackagePlanner(spec, release, runtime);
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
    IndexQuery query = IndexQuery.of(release.target(), wanted, present, packages.fallback());
    all.addAll(packages.plan(wanted, IndexWheels.cached(spec, query), all));
    return log.add(List.copyOf(all.subList(installed.size(), all.size())));
  }
}
