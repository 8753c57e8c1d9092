package io.github.junitpyodide.internal.plan.project;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.project.Pyproject;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import io.github.junitpyodide.internal.plan.resolution.Need;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a project and the requirements files add to the packages of a spec, for one release.
 *
 * @param needs the test dependencies
 * @param localWheels the test dependencies that are named by path, by canonical name
 */
public record ProjectNeeds(List<Need> needs, Map<String, Wheel> localWheels, InstallRules rules) {
  /**
   * Reads the files, and prints one block that says what was taken from the project.
   *
   * @param wheels the wheels under test, by canonical name
   */
  public static ProjectNeeds read(
      RunInputs inputs,
      @Nullable ProjectCommand project,
      Target target,
      Map<String, Wheel> wheels) {
    RunSpec spec = inputs.spec();
    Set<String> without = Requirements.without(spec);
    for (String name : without) {
      if (wheels.containsKey(name)) {
        throw new PyodideSetupException(
            "%s names %s, which is a wheel under test. Only dependencies can be left out."
                .formatted(Setting.WITHOUT.nameIn(spec), name));
      }
    }
    if (project == null
        && spec.groups().isEmpty()
        && spec.extras().isEmpty()
        && spec.requirementsFiles().isEmpty()) {
      return new ProjectNeeds(
          List.of(), Map.of(), new InstallRules(without, List.of(), Map.of(), List.of()));
    }
    Path directory =
        project != null ? project.directory() : spec.workingDirectory().toAbsolutePath();
    Pyproject pyproject =
        project != null
            ? project.pyproject()
            : spec.groups().isEmpty() ? Pyproject.none(directory) : Pyproject.in(directory);
    TestDependencies dependencies =
        new TestDependencies(inputs, target, directory, pyproject, wheels);
    boolean isNamedByUser = dependencies.addNamed();
    List<String> warnings = new ArrayList<>();
    if (project != null) {
      if (!isNamedByUser) {
        dependencies.addDeclared(project.options());
      }
      inputs.progress().sayOnce(describe(spec, project, wheels, dependencies));
      warnings.addAll(project.warnings());
      warningOfOtherVersion(pyproject, wheels).ifPresent(warnings::add);
    }
    InstallRules rules = dependencies.finish();
    warnings.addAll(dependencies.warnings());
    warnings.forEach(warning -> inputs.progress().sayOnce("Warning: " + warning));
    return new ProjectNeeds(dependencies.needs(), dependencies.localWheels(), rules);
  }

  private static String describe(
      RunSpec spec, ProjectCommand project, Map<String, Wheel> wheels, TestDependencies needed) {
    Map<String, String> summary = new LinkedHashMap<>();
    summary.put("wheel", describeWheels(spec, project.directory(), wheels));
    summary.put("test dependencies", needed.describe());
    summary.put("packages from", describeSource(spec));
    summary.putAll(project.summary());
    StringBuilder block =
        new StringBuilder(
            "Project " + project.directory() + ", as " + project.options().identifier());
    summary.forEach((label, value) -> block.append("\n  %-18s %s".formatted(label + ":", value)));
    return block.toString();
  }

  private static String describeWheels(RunSpec spec, Path directory, Map<String, Wheel> wheels) {
    return wheels.values().stream()
            .map(wheel -> wheel.archive().file())
            .map(
                file -> (file.startsWith(directory) ? directory.relativize(file) : file).toString())
            .collect(Collectors.joining(", "))
        + (spec.wheels().isEmpty() ? "" : " (" + Setting.WHEELS.nameIn(spec) + ")");
  }

  private static String describeSource(RunSpec spec) {
    if (spec.lockfile() != null) {
      return spec.lockfile() + " (" + Setting.LOCKFILE.nameIn(spec) + ")";
    }
    return spec.takesDependenciesFromIndex()
        ? "your package index (" + Setting.DEPENDENCIES_FROM_INDEX.nameIn(spec) + ")"
        : "Pyodide's distribution, then your package index";
  }

  private static Optional<String> warningOfOtherVersion(
      Pyproject pyproject, Map<String, Wheel> wheels) {
    Wheel own = pyproject.name().map(wheels::get).orElse(null);
    Version declared = pyproject.version().orElse(null);
    if (own == null || declared == null || declared.equals(own.fileName().version())) {
      return Optional.empty();
    }
    return Optional.of(
        "%s has the version %s, but the wheel is %s. If that is stale, build it again."
            .formatted(pyproject.file(), declared, own.fileName().fileName()));
  }
}
