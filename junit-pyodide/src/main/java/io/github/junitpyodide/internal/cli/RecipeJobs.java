package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.project.PytestArguments;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import io.github.junitpyodide.internal.run.Cell;
import io.github.junitpyodide.internal.run.CellJob;
import io.github.junitpyodide.internal.run.MatrixEntry;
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

/** Makes the jobs of {@code test --recipe}: one for each recipe in each cell. */
final class RecipeJobs {
  private final RunInputs inputs;
  private final RunSpec spec;
  private final List<String> recipes;

  /** Takes the inputs that all recipes share, and the values of {@code --recipe}. */
  RecipeJobs(RunInputs inputs, List<String> recipes) {
    this.inputs = inputs;
    this.spec = inputs.spec();
    this.recipes = recipes;
  }

  /**
   * Returns the jobs, with those of a cell together.
   *
   * @param matrix gives the cells of a spec
   */
  List<CellJob> jobs(List<String> arguments, Function<RunSpec, List<Cell>> matrix) {
    Set<RecipeDirectory> found = find();
    Optional<String> namedTest =
        PytestArguments.firstNamedTest(
            arguments, Objects.requireNonNullElse(spec.tree(), spec.workingDirectory()));
    if (found.size() > 1 && !spec.patches().isEmpty()) {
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
      RunSpec own = specOf(recipe, namedTest.isPresent());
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

  private Set<RecipeDirectory> find() {
    Set<RecipeDirectory> found = new LinkedHashSet<>();
    List<String> without = new ArrayList<>();
    for (String value : recipes) {
      List<Path> paths = inputs.locations().expand("--recipe", value);
      List<RecipeDirectory> own =
          paths.stream().flatMap(path -> RecipeDirectory.at(path).stream()).toList();
      found.addAll(own);
      if (own.isEmpty()) {
        without.add(value);
      }
    }
    // When the shell expands packages/*, it also passes files such as a README. Those are
    // tolerated.
    if (found.isEmpty() || without.stream().anyMatch(value -> !isFileBesideRecipes(value, found))) {
      throw new PyodideSetupException(
          "--recipe finds no meta.yaml in %s. Name a recipe's directory or the one above it, and put pytest's arguments after --."
              .formatted(String.join(", ", without)));
    }
    return found;
  }

  private boolean isFileBesideRecipes(String value, Set<RecipeDirectory> recipes) {
    return inputs
        .locations()
        .find(value)
        .filter(Files::isRegularFile)
        .map(file -> file.toAbsolutePath().normalize().getParent())
        .filter(
            parent ->
                recipes.stream().anyMatch(each -> parent.equals(each.directory().getParent())))
        .isPresent();
  }

  private RunSpec specOf(RecipeDirectory recipe, boolean namesTests) {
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
                inputs.progress().sayOnce("Testing the wheel in " + dist);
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
}
