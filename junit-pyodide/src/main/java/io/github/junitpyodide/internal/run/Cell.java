package io.github.junitpyodide.internal.run;

import io.github.junitpyodide.Engine;
import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.engine.Launcher;
import io.github.junitpyodide.internal.formats.patch.Recipe;
import io.github.junitpyodide.internal.plan.PackageLog;
import io.github.junitpyodide.internal.plan.ResolvedSpec;
import io.github.junitpyodide.internal.plan.patching.PatchFiles;
import io.github.junitpyodide.internal.plan.release.Placeholders;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.release.ReleaseChoice;
import io.github.junitpyodide.internal.plan.release.ReleaseChooser;
import io.github.junitpyodide.internal.plan.spec.RunInputs;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.RunSpecBuilder;
import io.github.junitpyodide.internal.support.Lazy;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A spec on one Pyodide release and one engine. A run with no matrix has one cell. */
public final class Cell {
  private final Session session;
  private final RunInputs inputs;
  private final MatrixEntry entry;
  private final Lazy<Launcher> launcher;
  private final Lazy<ReleaseChoice> choice;
  private final PackageLog packageLog = new PackageLog();

  /**
   * Creates a cell. No file is read yet, since the files that the spec names may be built later.
   */
  public Cell(Session session, RunSpec spec, MatrixEntry entry) {
    this.session = session;
    this.entry = entry;
    RunInputs own = session.inputsOf(entry.applyTo(spec));
    inputs = own;
    launcher = new Lazy<>(own::launcher);
    choice = new Lazy<>(() -> ReleaseChooser.choose(own));
  }

  public Session session() {
    return session;
  }

  public RunSpec spec() {
    return inputs.spec();
  }

  /**
   * Returns the finder of the files that the cell's spec names. Placeholders in the paths are not
   * filled in.
   */
  public RunInputs inputs() {
    return inputs;
  }

  public MatrixEntry entry() {
    return entry;
  }

  /** Returns the engine, which is never {@link Engine#AUTO}. */
  public Engine engine() {
    return launcher.get().kind();
  }

  /** Returns the release, which {@link ReleaseChooser#choose} picks on the first call. */
  public Release release() {
    return choice.get().release();
  }

  /** Checks the configuration, and decides all that a boot needs. */
  ResolvedSpec resolve() {
    spec().configuration().checkKeys();
    // The engine is found first, so that Node starts while the release is chosen.
    Launcher engine = launcher.get();
    return ResolvedSpec.of(choice.get(), engine);
  }

  /** Returns the cell's name in reports, such as {@code Pyodide 0.29.5 on NODE}. */
  public String name() {
    try {
      String release = release().version();
      boolean isDirectory = RunSpecBuilder.isRuntimeDirectory(entry.version());
      return "Pyodide " + (isDirectory ? entry.version() : release) + " on " + engine();
    } catch (PyodideSetupException e) {
      // The cell's tests report the error. The cell keeps the name that the user wrote.
      String version =
          entry.version().isEmpty() ? Objects.toString(spec().version(), "") : entry.version();
      return ("Pyodide " + version).strip() + " on " + spec().engine();
    }
  }

  /** Finds the cell's patches and reads its recipe. */
  public PatchFiles patches() {
    return new PatchFiles(Placeholders.areIn(spec()) ? choice.get().inputs() : inputs);
  }

  /** Reads the cell's recipe, if the spec names one. */
  Optional<Recipe> recipe() {
    return spec().recipe() == null ? Optional.empty() : patches().recipe();
  }

  /**
   * Returns the cell's patch files. If they cannot be found, the list is empty and the cell's tests
   * report the error.
   */
  public List<Path> patchFilesIfFound() {
    try {
      return spec().hasPatches() ? patches().files() : List.of();
    } catch (PyodideSetupException e) {
      return List.of();
    }
  }

  /** Returns the packages that have been planned for the cell's interpreters so far. */
  PackageLog packageLog() {
    return packageLog;
  }

  /** Returns this cell without one patch, and with any wheels that were built without it. */
  public Cell withoutPatch(String patch, List<String> wheels) {
    return new Cell(
        session, spec().toBuilder().omittedPatch(patch).wheelsWithout(wheels).build(), entry);
  }
}
