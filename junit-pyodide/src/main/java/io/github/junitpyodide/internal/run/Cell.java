package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.interpreter.BootHints;
import io.github.junitpyodide.internal.interpreter.Interpreter;
import io.github.junitpyodide.internal.interpreter.PackageLog;
import io.github.junitpyodide.internal.interpreter.Plan;
import io.github.junitpyodide.internal.plan.Planner;
import io.github.junitpyodide.internal.plan.patching.PatchFiles;
import io.github.junitpyodide.internal.plan.release.Placeholders;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** A spec on one Pyodide release and one engine. A run with no matrix has one cell. */
public final class Cell {
  private final RunSpec spec;
  private final MatrixEntry entry;
  private final Queue<PackageLog> logs = new ConcurrentLinkedQueue<>();
  private final Set<String> underTest = ConcurrentHashMap.newKeySet();
  private volatile @Nullable String name;
  private volatile @Nullable RuntimeDirectory planned;

  /** Nothing is checked, downloaded or booted until an interpreter starts. */
  public Cell(RunSpec spec, MatrixEntry entry) {
    this.spec = entry.applyTo(spec);
    this.entry = entry;
  }

  public RunSpec spec() {
    return spec;
  }

  public MatrixEntry entry() {
    return entry;
  }

  /** The engine, which is never {@link Engine#AUTO}. */
  public Engine engine() {
    return spec.launcher().kind();
  }

  /** The release, which is known before anything is downloaded. */
  public Release release() {
    RuntimeDirectory runtime = planned;
    return runtime != null ? ReleaseChooser.of(spec, runtime) : Placeholders.releaseOf(spec);
  }

  /** Its name in reports, such as {@code Pyodide 0.29.5 on NODE}. */
  public String name() {
    String known = name;
    if (known != null) {
      return known;
    }
    try {
      return rememberName(release().version());
    } catch (PyodideSetupException e) {
      // Its tests report the error, under the name that the user wrote.
      String version =
          entry.version().isEmpty() ? Objects.toString(spec.version(), "") : entry.version();
      return ("Pyodide " + version).strip() + " on " + spec.engine();
    }
  }

  private String rememberName(String release) {
    String named =
        "Pyodide "
            + (RunSpecBuilder.isRuntimeDirectory(entry.version()) ? entry.version() : release)
            + " on "
            + engine();
    name = named;
    return named;
  }

  /** Finds its patches and reads its recipe. */
  public PatchFiles patches() {
    return new PatchFiles(Placeholders.fill(spec, spec.launcher()));
  }

  /** Its patch files; none if they cannot be found, which its tests have reported. */
  public List<Path> patchFilesIfFound() {
    try {
      return spec.hasPatches() ? patches().files() : List.of();
    } catch (PyodideSetupException e) {
      return List.of();
    }
  }

  /** The packages that have been planned for its interpreters so far. */
  List<PackageLog.LoggedPackage> packages() {
    List<PackageLog.LoggedPackage> all = new ArrayList<>();
    for (PackageLog log : logs) {
      all.addAll(log.packages());
    }
    return all;
  }

  /** Whether a package is tested, and is no mere dependency. */
  boolean isUnderTest(String project) {
    return underTest.contains(ProjectNames.canonical(project));
  }

  /** This cell without one patch, and with any wheels that were built without it. */
  public Cell withoutPatch(String patch, List<String> wheels) {
    return new Cell(spec.toBuilder().omittedPatch(patch).wheelsWithout(wheels).build(), entry);
  }

  /**
   * An interpreter that is planned and booted when it is first used.
   *
   * @param owner the class or method that its errors name; empty on the command line
   */
  public Interpreter newInterpreter(String owner, BootHints hints) {
    return new Interpreter(owner, () -> checkImports(plan(hints)), hints);
  }

  /** For a caller that reports a recipe's imports as tests. */
  Interpreter newInterpreterWithoutImportCheck(BootHints hints) {
    return new Interpreter("", () -> plan(hints), hints);
  }

  private Plan plan(BootHints hints) {
    spec.configuration().checkKeys();
    Plan plan =
        Planner.plan(
            spec,
            spec.launcher(),
            Optional.ofNullable(hints.pytest()),
            bare -> Interpreter.bootAhead(bare, hints));
    planned = plan.runtime();
    rememberName(plan.runtime().version());
    logs.add(plan.log());
    underTest.addAll(plan.underTest());
    return plan;
  }

  private Plan checkImports(Plan plan) {
    // Without a patch, it is the test that must notice a module that cannot be imported.
    if (spec.recipe() != null && spec.omittedPatch() == null) {
      patches().recipe().ifPresent(recipe -> ImportCheck.require(recipe, plan));
    }
    return plan;
  }
}
