package io.github.junitpyodide.internal.plan.project;

import io.github.junitpyodide.internal.formats.project.Cibuildwheel;
import io.github.junitpyodide.internal.formats.project.Pyproject;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A project's test command for one release: pytest's arguments and the environment variables. It is
 * read before the boot, since some variables change how Python starts.
 *
 * @param directory the project's directory, as an absolute path
 * @param options the options that cibuildwheel would use
 * @param pytestArguments the arguments to use if the user gives none; their paths are relative to
 *     the project's directory
 * @param problem why the project's test command cannot be run, with the remedy; null if it can
 * @param env the project's variables, which the user's own replace where the names are equal
 * @param summary what to tell the user about the command and the variables, by label
 */
public record ProjectCommand(
    Path directory,
    Pyproject pyproject,
    Cibuildwheel options,
    List<String> pytestArguments,
    @Nullable String problem,
    Map<String, String> env,
    Map<String, String> summary,
    List<String> warnings) {

  /** Reads the command of the project that the inputs name, if they name one. */
  public static Optional<ProjectCommand> read(RunInputs inputs, Release release) {
    return inputs
        .projectDirectory()
        .map(
            directory -> new ProjectCommandReader(inputs.spec(), directory).read(release.target()));
  }
}
