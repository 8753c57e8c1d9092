package io.github.junitpyodide.internal.interpreter;

import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The part of a plan from which a guest is started, and restarted. Everything in it is on disk and
 * has been checked.
 *
 * @param launcher the engine
 * @param packages what to install, each after what it depends on
 * @param underTest the canonical names of the packages that are tested, unlike their dependencies
 * @param pytest what pytest needs beyond the packages, if it is known before the boot that pytest
 *     will run
 * @param coverage what coverage.py needs beyond the packages, if the options ask for coverage
 * @param tree the directory of the host that the guest sees as its working directory, if any
 * @param files what to copy into the guest's working directory
 * @param env the guest's environment variables
 */
public record GuestSetup(
    Launcher launcher,
    RuntimeDirectory runtime,
    List<PlannedPackage> packages,
    Set<String> underTest,
    Optional<List<PlannedPackage>> pytest,
    List<PlannedPackage> coverage,
    @Nullable Path tree,
    List<FileCopy> files,
    Map<String, String> env,
    InterpreterOptions options) {

  /** Returns the same set-up with an empty working directory. */
  GuestSetup withoutFiles() {
    return new GuestSetup(
        launcher, runtime, packages, underTest, pytest, coverage, null, List.of(), env, options);
  }

  /** Returns the packages that come from the user's wheels, the project or a recipe. */
  public List<PlannedPackage> packagesUnderTest() {
    return packages.stream()
        .filter(each -> underTest.contains(ProjectNames.canonical(each.name())))
        .toList();
  }
}
