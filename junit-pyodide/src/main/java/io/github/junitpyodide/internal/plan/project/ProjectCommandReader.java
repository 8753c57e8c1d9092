package io.github.junitpyodide.internal.plan.project;

import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.project.Cibuildwheel;
import io.github.junitpyodide.internal.formats.project.Pyproject;
import io.github.junitpyodide.internal.formats.project.PytestCommand;
import io.github.junitpyodide.internal.formats.project.TestEnvironment;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a {@link ProjectCommand} from cibuildwheel's options in a {@code pyproject.toml}. */
final class ProjectCommandReader {
  private static final String COMMAND = "default command";

  private final RunSpec spec;
  private final Path directory;
  private final TestEnvironment env;
  private final Map<String, String> summary = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private List<String> arguments = List.of();
  private @Nullable String problem;

  ProjectCommandReader(RunSpec spec, Path directory) {
    this.spec = spec;
    this.directory = directory;
    env = new TestEnvironment(spec.hostEnv());
  }

  ProjectCommand read(Target target) {
    Pyproject pyproject = Pyproject.in(directory);
    Cibuildwheel options = pyproject.cibuildwheel(target);
    List<String> origins = new ArrayList<>();
    for (Cibuildwheel.OptionValue part : options.testEnvironment()) {
      env.add(part);
      origins.add(part.key());
    }
    Map<String, String> before = Map.copyOf(env.variables());
    summary.put(COMMAND, "pytest, with its own configuration");
    Optional<Cibuildwheel.OptionValue> command = options.testCommand();
    command.ifPresent(this::readCommand);
    if (!before.equals(env.variables())) {
      origins.add(command.orElseThrow().key());
    }
    if (!env.variables().isEmpty()) {
      // Only the names are shown, since a value may come from a secret of the host.
      summary.put(
          "variables",
          String.join(", ", env.variables().keySet()) + " (" + String.join(", ", origins) + ")");
    }
    options.beforeTest().forEach(part -> warnings.add(part + " is not run."));
    if (options.skipsTests()) {
      warnings.add(
          "cibuildwheel's test-skip selects %s. The tests run all the same."
              .formatted(options.identifier()));
    }
    warnings.addAll(env.warnings());
    return new ProjectCommand(
        directory, pyproject, options, arguments, problem, env.variables(), summary, warnings);
  }

  private void readCommand(Cibuildwheel.OptionValue part) {
    PytestCommand command = PytestCommand.parse(part, env, directory);
    if (!spec.configuration().flag("project.arguments", true)) {
      return;
    }
    if (command.obstacle() != null) {
      summary.put(COMMAND, "none, since " + part.key() + " " + command.obstacle());
      problem =
          "%s %s:\n  %s\nOnly pytest can be run. Pass its arguments %s, such as: %s"
              .formatted(
                  part,
                  command.obstacle(),
                  part.text().strip(),
                  Setting.PYTEST_ARGUMENTS.nameIn(spec),
                  example(command));
      return;
    }
    summary.put(COMMAND, ("pytest " + command.quotedArguments()).strip() + " (" + part.key() + ")");
    if (!command.ignored().isEmpty()) {
      warnings.add(part + ": pytest runs without " + String.join(" ", command.ignored()) + ".");
    }
    arguments = command.arguments();
  }

  private static String example(PytestCommand command) {
    boolean hasPath = command.arguments().stream().anyMatch(word -> !word.startsWith("-"));
    return (command.quotedArguments() + (hasPath ? "" : " tests")).strip();
  }
}
