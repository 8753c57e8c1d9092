package io.github.junitpyodide.internal.plan.patching;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.patch.Patch;
import io.github.junitpyodide.internal.formats.patch.PatchFinding;
import io.github.junitpyodide.internal.formats.patch.PatchFinding.PatchStatus;
import io.github.junitpyodide.internal.formats.patch.PatchSeries;
import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.formats.patch.SitePackages;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.failure.SettingNames;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.resolution.Sources;
import io.github.junitpyodide.internal.plan.spec.Requirements;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Adds a recipe's packages to a plan, and applies the patches to the planned packages. */
public final class Patcher {
  private final RunInputs inputs;

  private final PatchFiles files;
  private final List<Patch> patches;
  private final @Nullable Path leftOut;

  /**
   * Reads the recipe and every patch, so that a broken file is refused before anything is
   * downloaded.
   */
  public Patcher(RunInputs inputs) {
    this.inputs = inputs;

    files = new PatchFiles(inputs);
    patches = files.read();
    leftOut =
        inputs.spec().omittedPatch() == null
            ? null
            : files.find(inputs.spec().omittedPatch(), hasOtherWheel());
  }

  private boolean hasOtherWheel() {
    return !inputs.spec().wheelsWithout().isEmpty();
  }

  /** Returns the recipe's run requirements, followed by the recipe's own package. */
  public List<Requirement> wanted() {
    Recipe recipe = files.recipe().orElse(null);
    if (recipe == null) {
      return List.of();
    }
    List<Requirement> wanted = new ArrayList<>(requirementsOf(recipe));
    wanted.addAll(Requirements.parse("package/name of " + recipe.file(), List.of(recipe.name())));
    return wanted;
  }

  /** Returns the canonical name of the recipe's package. */
  public Optional<String> recipePackage() {
    return files.recipe().map(recipe -> ProjectNames.canonical(recipe.name()));
  }

  /**
   * Returns the recipe's packages that must come from the package index. The recipe's own package,
   * in the recipe's version, is among them if the lockfile lacks that version. It and its
   * requirements are also among them if the spec takes them from the index.
   *
   * @param supplied the canonical names of the packages that the user supplies, which are left out
   */
  public List<Requirement> fromIndex(Set<String> supplied, Sources sources) {
    Recipe recipe = files.recipe().orElse(null);
    if (recipe == null) {
      return List.of();
    }
    List<Requirement> fromIndex = new ArrayList<>();
    for (Requirement each : requirementsOf(recipe)) {
      if (!supplied.contains(each.key()) && sources.comesFromIndex(each.name())) {
        fromIndex.add(each);
      }
    }
    if (!supplied.contains(ProjectNames.canonical(recipe.name()))
        && Version.tryParse(recipe.version()).isPresent()
        && (sources.comesFromIndex(recipe.name()) || !isLocked(recipe, sources))) {
      fromIndex.add(Requirement.parse(recipe.name() + "==" + recipe.version()));
    }
    return fromIndex;
  }

  private static List<Requirement> requirementsOf(Recipe recipe) {
    return Requirements.parse("requirements/run of " + recipe.file(), recipe.requirements());
  }

  private static boolean isLocked(Recipe recipe, Sources sources) {
    return sources
        .lockfile()
        .find(recipe.name())
        .filter(entry -> isSame(entry.version(), recipe.version()))
        .isPresent();
  }

  /**
   * Returns whether the user has supplied the recipe's package, so that it can be assumed to be
   * built from the recipe. The builds in the index and in a release's distribution were made
   * without this recipe's patches.
   */
  private boolean isUsersBuild(Recipe recipe, Set<String> local, Sources sources) {
    String key = ProjectNames.canonical(recipe.name());
    List<Requirement> named =
        Requirements.parse(inputs.spec(), Setting.REQUIREMENTS, inputs.spec().requirements())
            .stream()
            .filter(each -> each.key().equals(key))
            .toList();
    if (local.contains(key)) {
      return true;
    } else if (!named.isEmpty()) {
      return named.stream().anyMatch(each -> each.url() != null);
    }
    return Requirements.parse(inputs.spec(), Setting.PACKAGES, inputs.spec().packages()).stream()
            .anyMatch(each -> each.key().equals(key))
        || ((inputs.spec().lockfile() != null || inputs.spec().dist() != null)
            && !sources.comesFromIndex(key)
            && isLocked(recipe, sources));
  }

  private static boolean isSame(String version, String other) {
    Optional<Version> parsed = Version.tryParse(version);
    return version.equals(other) || (parsed.isPresent() && parsed.equals(Version.tryParse(other)));
  }

  /** Returns the wheels of {@code wheelWithout}, which were built without the omitted patch. */
  public Map<String, Wheel> replacements(Release release) {
    return new LocalWheels(
            LocalWheels.find(inputs.locations(), "wheelWithout", inputs.spec().wheelsWithout()),
            inputs.memos())
        .choose(release);
  }

  /**
   * Returns the packages with the patches applied, apart from the patch that the spec omits. Throws
   * if a patch does not apply.
   *
   * @param local the canonical names of the packages that come from the user's wheels
   */
  public List<PlannedPackage> apply(
      List<PlannedPackage> packages, Release release, Set<String> local, Sources sources) {
    files.recipe().ifPresent(recipe -> checkVersion(recipe, packages));
    Set<String> unused = new TreeSet<>(replacements(release).keySet());
    packages.forEach(each -> unused.remove(ProjectNames.canonical(each.name())));
    if (!unused.isEmpty()) {
      throw new PyodideSetupException(
          "wheelWithout has %s, which is not among the test's packages %s. Name another build of one of those."
              .formatted(String.join(", ", unused), packages));
    }

    SitePackages site =
        SitePackages.of(
            release.target().sitePackages(),
            packages.stream().map(PlannedPackage::installation).toList());
    PatchSeries series = new PatchSeries(site, patches);
    Patch omitted =
        patches.stream().filter(patch -> patch.file().equals(leftOut)).findAny().orElse(null);
    PatchSeries.Patched result = series.apply(omitted);
    if (leftOut == null) {
      check(
          result.findings(),
          packages,
          files.recipe().filter(recipe -> isUsersBuild(recipe, local, sources)).isPresent());
    } else {
      checkWithout(omitted, series, result.findings());
    }
    return packages.stream()
        .map(each -> each.with(result.site().applyTo(each.installation())))
        .toList();
  }

  private void checkVersion(Recipe recipe, List<PlannedPackage> packages) {
    for (PlannedPackage each : packages) {
      if (ProjectNames.canonical(each.name()).equals(ProjectNames.canonical(recipe.name()))
          && !isSame(each.version(), recipe.version())
          && !hasOtherWheel()) {
        throw new PyodideSetupException(
            "%s is the recipe of %s %s, but %s would be installed. Build the wheel again, or change package/version."
                .formatted(recipe.file(), recipe.name(), recipe.version(), each.fileName()));
      }
    }
  }

  private void check(
      List<PatchFinding> findings, List<PlannedPackage> packages, boolean isUsersBuild) {
    List<String> problems = new ArrayList<>();
    for (PatchFinding finding : findings) {
      remedy(finding, isUsersBuild).ifPresent(remedy -> problems.add(finding + "\n  " + remedy));
    }
    if (!problems.isEmpty()) {
      throw new PyodideSetupException(
          "The patches cannot be applied to "
              + (packages.isEmpty()
                  ? "a test with no packages"
                  : packages.stream().map(Object::toString).collect(joining(", ")))
              + ".\n"
              + String.join("\n", problems));
    }
    for (PatchFinding finding : findings) {
      inputs
          .progress()
          .sayOnce(
              switch (finding.status()) {
                case UPSTREAM -> finding.patch() + ": the wheel holds it already";
                case REBUILD ->
                    finding.patch()
                        + ": taken to be built into the wheel, which cannot be checked for "
                        + finding.rebuild().get(0);
                default -> finding.toString();
              });
    }
  }

  /** Returns what the user must do about a patch, or empty if the test can run. */
  private Optional<String> remedy(PatchFinding finding, boolean isUsersBuild) {
    boolean mayBeBuiltIn = finding.patch().isOfRecipe() && !finding.changesFiles();
    return Optional.ofNullable(
        switch (finding.status()) {
          case CONFLICTS ->
              "Make the patch again for this version, or install the package and version that it is for.";
          case UPSTREAM ->
              mayBeBuiltIn
                  ? null
                  : "The installed files have all of its changes. Remove it from %s."
                      .formatted(Setting.PATCHES.nameIn(inputs.spec()));
          case REBUILD -> mayBeBuiltIn && isUsersBuild ? null : howToRebuild(finding.patch());
          default -> null;
        });
  }

  private String howToRebuild(Patch patch) {
    String wheels = Setting.WHEELS.nameIn(inputs.spec());
    if (patch.isOfRecipe()) {
      return "That wheel was not built from the recipe. Build it (\"pyodide build-recipes\"), and name it in %s. If a lockfile's build has this very patch, name the package in %s."
          .formatted(wheels, Setting.PACKAGES.nameIn(inputs.spec()));
    }
    return "Build the wheel with the patch (\"pyodide build\"), name that wheel in %s, and take the patch out of %s."
            .formatted(wheels, Setting.PATCHES.nameIn(inputs.spec()))
        + (inputs.spec().settingNames() == SettingNames.COMMAND_LINE
            ? ""
            : " To compare two builds, name the one without the patch in @RegressionFor(patch = ..., wheelWithout = ...).");
  }

  private void checkWithout(
      @Nullable Patch omitted, PatchSeries series, List<PatchFinding> findings) {
    for (PatchFinding finding : series.apply(null).findings()) {
      if (!finding.patch().equals(omitted) || hasOtherWheel()) {
        continue;
      }
      if (finding.status() == PatchStatus.REBUILD) {
        throw new PyodideSetupException(
            finding
                + "\n  So it cannot be left out here. Build a wheel without it, and name that in the wheelWithout of @RegressionFor.",
            new InseparablePatchException(
                "only a build can leave out its change to " + finding.rebuild().get(0)));
      } else if (finding.status() == PatchStatus.NOT_SHIPPED) {
        throw new PyodideSetupException(
            finding + "\n  So no test can guard it. Remove the @RegressionFor.",
            new InseparablePatchException("it " + finding.status()));
      }
    }
    for (PatchFinding finding : findings) {
      if (finding.status() == PatchStatus.CONFLICTS) {
        throw new PyodideSetupException(
            "Without %s, another patch does not apply. Join the two into one file, and name that in @RegressionFor.\n%s"
                .formatted(inputs.spec().omittedPatch(), finding),
            new InseparablePatchException(finding.patch() + " does not apply without it"));
      }
    }
  }
}
