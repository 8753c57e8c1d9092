package io.github.junitpyodide.internal.plan.project;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.project.Cibuildwheel;
import io.github.junitpyodide.internal.formats.project.Pyproject;
import io.github.junitpyodide.internal.formats.project.PytestCommand;
import io.github.junitpyodide.internal.formats.project.TestEnvironment;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.plan.resolution.InstallRules;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a project for one release, and prints one block that says what was taken from where. */
final class ProjectReader {
  private final RunSpec spec;
  private final Target target;
  private final Map<String, Wheel> wheels;
  private final Path directory;
  private final Pyproject pyproject;
  private final TestDependencies dependencies;
  private final TestEnvironment env;
  private final Map<String, String> summary = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  ProjectReader(RunSpec spec, Target target, Map<String, Wheel> wheels) {
    this.spec = spec;
    this.target = target;
    this.wheels = wheels;
    directory = spec.projectDirectory().orElse(spec.workingDirectory().toAbsolutePath());
    pyproject =
        spec.project() != null || !spec.groups().isEmpty()
            ? Pyproject.in(directory)
            : Pyproject.none(directory);
    dependencies = new TestDependencies(spec, target, directory, pyproject, wheels);
    env = new TestEnvironment(spec.hostEnv());
  }

  ProjectSettings read() {
    boolean namedByUser = dependencies.addNamed();
    Plan.Project project = spec.project() == null ? null : readProject(namedByUser);
    InstallRules rules = dependencies.finish();
    warnings.addAll(env.warnings());
    warnings.addAll(dependencies.warnings());
    warnings.forEach(warning -> Progress.sayOnce("Warning: " + warning));
    return new ProjectSettings(
        project, dependencies.needs(), dependencies.localWheels(), rules, env.variables());
  }

  private Plan.Project readProject(boolean hasNamedDependencies) {
    Cibuildwheel options = pyproject.cibuildwheel(target);
    if (!hasNamedDependencies) {
      dependencies.addDeclared(options);
    }
    summary.put("wheel", describeWheels());
    summary.put("test dependencies", dependencies.describe());
    summary.put("packages from", describeSource());

    List<String> origins = new ArrayList<>();
    for (Cibuildwheel.OptionValue part : options.testEnvironment()) {
      env.add(part);
      origins.add(part.key());
    }
    Map<String, String> before = Map.copyOf(env.variables());
    Optional<Cibuildwheel.OptionValue> command = options.testCommand();
    Plan.Project project = command.map(this::readCommand).orElseGet(this::withoutCommand);
    if (!before.equals(env.variables())) {
      origins.add(command.orElseThrow().key());
    }
    if (!env.variables().isEmpty()) {
      // Only the names, since a value may come from a secret of the host.
      summary.put(
          "variables",
          String.join(", ", env.variables().keySet()) + " (" + String.join(", ", origins) + ")");
    }
    warnOfDifferences(options);

    StringBuilder block =
        new StringBuilder("Project " + directory + ", as " + options.identifier());
    summary.forEach((label, value) -> block.append("\n  %-18s %s".formatted(label + ":", value)));
    Progress.sayOnce(block.toString());
    return project;
  }

  private String describeWheels() {
    return wheels.values().stream()
            .map(wheel -> wheel.archive().file())
            .map(
                file -> (file.startsWith(directory) ? directory.relativize(file) : file).toString())
            .collect(joining(", "))
        + (spec.wheels().isEmpty() ? "" : " (" + Setting.WHEELS.nameIn(spec) + ")");
  }

  private String describeSource() {
    if (spec.lockfile() != null) {
      return spec.lockfile() + " (" + Setting.LOCKFILE.nameIn(spec) + ")";
    }
    return spec.takesDependenciesFromIndex()
        ? "your package index (" + Setting.DEPENDENCIES_FROM_INDEX.nameIn(spec) + ")"
        : "Pyodide's distribution, then your package index";
  }

  private Plan.Project withoutCommand() {
    summary.put("default command", "pytest, with its own configuration");
    return new Plan.Project(directory, List.of(), null);
  }

  private Plan.Project readCommand(Cibuildwheel.OptionValue part) {
    PytestCommand command = PytestCommand.parse(part, env, directory);
    if (!spec.configuration().flag("project.arguments", true)) {
      return withoutCommand();
    } else if (command.obstacle() != null) {
      summary.put("default command", "none, since " + part.key() + " " + command.obstacle());
      return new Plan.Project(
          directory,
          List.of(),
          "%s %s:\n  %s\nOnly pytest can be run. Pass its arguments %s, such as: %s"
              .formatted(
                  part,
                  command.obstacle(),
                  part.text().strip(),
                  Setting.PYTEST_ARGUMENTS.nameIn(spec),
                  example(command)));
    }
    summary.put(
        "default command",
        ("pytest " + command.quotedArguments()).strip() + " (" + part.key() + ")");
    if (!command.ignored().isEmpty()) {
      warnings.add(part + ": pytest runs without " + String.join(" ", command.ignored()) + ".");
    }
    return new Plan.Project(directory, command.arguments(), null);
  }

  private String example(PytestCommand command) {
    boolean hasPath = command.arguments().stream().anyMatch(word -> !word.startsWith("-"));
    return (command.quotedArguments() + (hasPath ? "" : " tests")).strip();
  }

  private void warnOfDifferences(Cibuildwheel options) {
    options.beforeTest().forEach(part -> warnings.add(part + " is not run."));
    if (options.skipsTests()) {
      warnings.add(
          "cibuildwheel's test-skip selects %s. The tests run all the same."
              .formatted(options.identifier()));
    }
    Wheel own = pyproject.name().map(wheels::get).orElse(null);
    Version declared = pyproject.version().orElse(null);
    if (own != null && declared != null && !declared.equals(own.fileName().version())) {
      warnings.add(
          "%s has the version %s, but the wheel is %s. If that is stale, build it again."
              .formatted(pyproject.file(), declared, own.fileName().fileName()));
    }
  }
}
