package io.github.junitpyodide.internal.plan.patching;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.patch.Patch;
import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.plan.spec.Locations;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The recipe and the patch files that a spec names, in the order in which they apply. */
public final class PatchFiles {
  private static final String RECIPE = "meta.yaml";

  private final Locations locations;
  private final @Nullable Recipe recipe;
  private final Set<Path> ofRecipe = new LinkedHashSet<>();
  private final Set<Path> all = new LinkedHashSet<>();

  /** Finds the files and reads the recipe. */
  public PatchFiles(RunInputs inputs) {
    locations = inputs.locations();

    recipe =
        inputs.spec().recipe() == null
            ? null
            : readRecipe(Setting.RECIPE.nameIn(inputs.spec()), inputs.spec().recipe());
    all.addAll(ofRecipe);
    for (String value : inputs.spec().patches()) {
      List<Path> found = locations.expand(Setting.PATCHES.nameIn(inputs.spec()), value);
      for (Path path : found) {
        if (Files.isDirectory(path)) {
          all.addAll(inDirectory(path));
        } else if (found.size() == 1 || !isHidden(path)) {
          all.add(path);
        }
      }
    }
  }

  private Recipe readRecipe(String setting, String written) {
    String value =
        Files.isDirectory(locations.require(setting, written)) ? written + "/" + RECIPE : written;
    Recipe read = Recipe.read(locations.require(setting, value));
    for (String patch : read.patches()) {
      ofRecipe.add(
          locations.require(
              "source/patches of " + read.file(), Locations.sibling(value, read.file(), patch)));
    }
    return read;
  }

  private static List<Path> inDirectory(Path directory) {
    List<Path> patches =
        Stream.of(Objects.requireNonNullElse(directory.toFile().list(), new String[0]))
            .filter(
                name ->
                    name.matches("(?i).*\\.(patch|diff)")
                        && !name.equals("0000-cover-letter.patch"))
            .sorted()
            .map(directory::resolve)
            .filter(path -> !isHidden(path))
            .toList();
    if (patches.isEmpty()) {
      throw new PyodideSetupException(
          "There is no .patch or .diff file in "
              + directory
              + ", which "
              + Locations.contentOf(directory)
              + ". Name the patches' own directory, or each file.");
    }
    return patches;
  }

  private static boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }

  /** Returns the recipe, if the spec names one. */
  public Optional<Recipe> recipe() {
    return Optional.ofNullable(recipe);
  }

  /** Returns the recipe's patch files followed by the other patch files, without duplicates. */
  public List<Path> files() {
    return List.copyOf(all);
  }

  List<Patch> read() {
    return all.stream()
        .map(file -> ofRecipe.contains(file) ? Patch.ofRecipe(file) : Patch.read(file))
        .toList();
  }

  /**
   * Returns the patch file that a regression test names, either by its path or by the last parts of
   * its path.
   *
   * @param isBuiltIn whether the patch is built into a wheel, and so need not be among the spec's
   *     patches
   */
  public Path find(String name, boolean isBuiltIn) {
    Optional<Path> exact = locations.find(name).filter(Files::isRegularFile);
    if (exact.isPresent() && (isBuiltIn || all.contains(exact.get()))) {
      return exact.get();
    }
    List<Path> found =
        all.stream()
            .filter(file -> file.toString().replace(File.separatorChar, '/').endsWith("/" + name))
            .toList();
    if (found.size() == 1) {
      return found.get(0);
    } else if (found.isEmpty() && isBuiltIn) {
      return locations.require("@RegressionFor", name);
    }
    throw new PyodideSetupException(
        "@RegressionFor names \""
            + name
            + (found.isEmpty()
                ? "\", which is not among the test's patches "
                    + all.stream().map(Path::getFileName).toList()
                    + ". Add it to patches or to the recipe. If it is built into a wheel, set wheelWithout."
                : "\", which could be any of " + found + ". Give more of its path."));
  }
}
