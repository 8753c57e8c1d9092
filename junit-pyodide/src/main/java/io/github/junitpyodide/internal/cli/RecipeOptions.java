package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.project.PytestArguments;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.CellJob;
import io.github.junitpyodide.internal.run.MatrixEntry;
import io.github.junitpyodide.internal.run.suite.Shard;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the {@code test} command for recipes and patches, and the jobs that they make. */
final class RecipeOptions {
  /** A recipe has up to three interpreters at a time, and their memory adds up. */
  private static final int MOST_JOBS_BY_DEFAULT = 4;

  @Option(
      names = "--recipe",
      paramLabel = "PATH",
      arity = "1..*",
      description =
          "Recipes: a meta.yaml, its directory, or a directory of those. Checks each one's imports, and runs its test_*.py files.")
  List<String> recipes = new ArrayList<>();

  @Option(
      names = "--patch",
      paramLabel = "P",
      arity = "1..*",
      description = "Patch files, directories of them, or globs, to apply to the packages.")
  List<String> patches = new ArrayList<>();

  @Option(
      names = "--check-patches",
      description =
          "Runs the tests again without each patch, and names those that fail. A patch with none fails the run.")
  boolean checksPatches;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description =
          "How many recipes, releases or runs without a patch to test at once. Default: for several recipes one a core, up to "
              + MOST_JOBS_BY_DEFAULT
              + "; else 1.")
  @Nullable Integer jobCount;

  /** How many of these jobs may run at the same time. */
  int atOnce(List<CellJob> jobs) {
    if (jobCount == null) {
      return CellJob.haveSeveralRecipes(jobs)
          ? Math.min(Runtime.getRuntime().availableProcessors(), MOST_JOBS_BY_DEFAULT)
          : 1;
    } else if (jobCount < 1) {
      throw new PyodideSetupException("--jobs is " + jobCount + ", but must be 1 or more.");
    }
    return jobCount;
  }

  /**
   * One job for each cell and recipe, with those of a cell together.
   *
   * @param matrix the cells of a spec
   */
  List<CellJob> jobs(RunSpec common, List<String> arguments, Function<RunSpec, List<Cell>> matrix) {
    RunSpec spec = common.toBuilder().patches(patches).build();
    List<CellJob> jobs =
        recipes.isEmpty()
            ? matrix.apply(spec).stream().map(cell -> new CellJob(cell, arguments, true)).toList()
            : jobsOfRecipes(spec, arguments, matrix);
    if (checksPatches) {
      requireSomethingToCheck(spec, jobs);
    }
    return jobs;
  }

  private List<CellJob> jobsOfRecipes(
      RunSpec spec, List<String> arguments, Function<RunSpec, List<Cell>> matrix) {
    Set<RecipeDirectory> found = find(spec);
    Optional<String> namedTest =
        PytestArguments.firstNamedTest(
            arguments, Objects.requireNonNullElse(spec.tree(), spec.workingDirectory()));
    if (found.size() > 1 && !patches.isEmpty()) {
      throw new PyodideSetupException(
          "--patch would be applied to each of %d recipes. Name one recipe, or add the patch to its source/patches."
              .formatted(found.size()));
    } else if (found.size() > 1 && namedTest.isPresent()) {
      throw new PyodideSetupException(
          "%s would be run for each of %d recipes. Name one recipe, or select tests with -k or --deselect."
              .formatted(namedTest.get(), found.size()));
    }
    Map<MatrixEntry, List<CellJob>> byEntry = new LinkedHashMap<>();
    for (RecipeDirectory recipe : found) {
      RunSpec own = specOf(recipe, spec, namedTest.isPresent());
      List<String> words = new ArrayList<>();
      if (namedTest.isEmpty()) {
        Path tree = Objects.requireNonNullElse(own.tree(), spec.workingDirectory());
        recipe.tests().forEach(test -> words.add(nameOf(test, tree)));
      }
      boolean hasSuite = namedTest.isPresent() || !words.isEmpty();
      words.addAll(arguments);
      for (Cell cell : matrix.apply(own)) {
        byEntry
            .computeIfAbsent(cell.entry(), unused -> new ArrayList<>())
            .add(new CellJob(cell, List.copyOf(words), hasSuite));
      }
    }
    return byEntry.values().stream().flatMap(List::stream).toList();
  }

  private Set<RecipeDirectory> find(RunSpec spec) {
    Set<RecipeDirectory> found = new LinkedHashSet<>();
    List<String> without = new ArrayList<>();
    for (String value : recipes) {
      List<Path> paths = spec.locations().expand("--recipe", value);
      List<RecipeDirectory> own =
          paths.stream().flatMap(path -> RecipeDirectory.at(path).stream()).toList();
      found.addAll(own);
      if (own.isEmpty()) {
        without.add(value);
      }
    }
    // The shell's packages/* also gives a README and shared tests.
    if (found.isEmpty()
        || without.stream().anyMatch(value -> !isFileBesideRecipes(spec, value, found))) {
      throw new PyodideSetupException(
          "--recipe finds no meta.yaml in %s. Name a recipe's directory or the one above it, and put pytest's arguments after --."
              .formatted(String.join(", ", without)));
    }
    return found;
  }

  private static boolean isFileBesideRecipes(
      RunSpec spec, String value, Set<RecipeDirectory> recipes) {
    return spec.locations()
        .find(value)
        .filter(Files::isRegularFile)
        .map(file -> file.toAbsolutePath().normalize().getParent())
        .filter(
            parent ->
                recipes.stream().anyMatch(each -> parent.equals(each.directory().getParent())))
        .isPresent();
  }

  private static RunSpec specOf(RecipeDirectory recipe, RunSpec spec, boolean namesTests) {
    Path here = spec.workingDirectory().toAbsolutePath().normalize();
    RunSpecBuilder own = spec.toBuilder().recipe(nameOf(recipe.file(), here));
    if (spec.project() == null && !namesTests) {
      // The repository's conftest.py must be visible, wherever the command is run.
      recipe.pytestRoot().filter(root -> !root.startsWith(here)).ifPresent(own::tree);
    }
    if (spec.wheels().isEmpty() && spec.project() == null) {
      recipe
          .built()
          .map(dist -> nameOf(dist, here))
          .ifPresent(
              dist -> {
                Progress.sayOnce("Testing the wheel in " + dist);
                own.wheels(List.of(dist));
              });
    }
    return own.build();
  }

  private static String nameOf(Path path, Path base) {
    return (path.startsWith(base) ? base.relativize(path) : path)
        .toString()
        .replace(File.separatorChar, '/');
  }

  private void requireSomethingToCheck(RunSpec spec, List<CellJob> jobs) {
    if (Shard.of(spec.configuration()).count() > 1) {
      throw new PyodideSetupException(
          "--check-patches needs all tests, since any of them may guard a patch. Leave out -Dshard, and give each job some of the recipes.");
    } else if (patches.isEmpty() && jobs.stream().allMatch(job -> hasNoPatch(job.cell()))) {
      throw new PyodideSetupException(
          "--check-patches has no patch to check. Name some with --patch, or a --recipe that lists some in source/patches.");
    }
  }

  private static boolean hasNoPatch(Cell cell) {
    try {
      return cell.patches().files().isEmpty();
    } catch (PyodideSetupException e) {
      // The run reports what is wrong with its recipe.
      return false;
    }
  }
}
