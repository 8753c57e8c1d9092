package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Exactly what an interpreter is started, and restarted, from. Everything in it is on disk and has
 * been checked.
 *
 * @param launcher the engine
 * @param packages what to install, each after what it depends on
 * @param underTest the canonical names of the packages that are tested, unlike their dependencies
 * @param project the project that the user has named, if any
 * @param tree the directory of the host that the guest sees as its working directory, if any
 * @param files what to copy into the guest's working directory
 * @param env the guest's environment variables
 * @param tools plans the packages that a suite or coverage needs later
 * @param log has the packages, and those that are planned later
 */
public record Plan(
    Launcher launcher,
    RuntimeDirectory runtime,
    List<PlannedPackage> packages,
    Set<String> underTest,
    @Nullable Project project,
    @Nullable Path tree,
    List<Copy> files,
    Map<String, String> env,
    InterpreterOptions options,
    ToolSupplier tools,
    PackageLog log) {

  /**
   * A file or directory of the host, and where it goes.
   *
   * @param target a path with forward slashes, relative to the guest's working directory
   */
  public record Copy(Path source, String target) {}

  /**
   * A Python project on the host.
   *
   * @param directory an absolute path
   * @param pytestArguments those to use if the user gives none; paths start from the directory
   * @param commandProblem why the project's test command cannot be run, with the remedy; null if it
   *     can
   */
  public record Project(
      Path directory, List<String> pytestArguments, @Nullable String commandProblem) {}

  /** The same interpreter, with an empty working directory. */
  Plan withoutFiles() {
    return new Plan(
        launcher, runtime, packages, underTest, null, null, List.of(), env, options, tools, log);
  }

  /** The packages that come from the user's wheels, the project or a recipe. */
  public List<PlannedPackage> packagesUnderTest() {
    return packages.stream()
        .filter(each -> underTest.contains(ProjectNames.canonical(each.name())))
        .toList();
  }
}
