package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.RuntimeDirectory;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.project.IndexOption;
import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.formats.wheel.Linker;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.interpreter.Provenance;
import io.github.junitpyodide.internal.plan.release.IncompatibleWheel;
import io.github.junitpyodide.internal.plan.release.LocalWheels;
import io.github.junitpyodide.internal.plan.release.PendingRuntime;
import io.github.junitpyodide.internal.plan.release.Release;
import io.github.junitpyodide.internal.plan.spec.RunSpec;
import io.github.junitpyodide.internal.plan.spec.Setting;
import io.github.junitpyodide.internal.support.Progress;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns requirements into checked packages for one runtime. */
public final class PackagePlanner implements DependencyResolver.Sources {
  private final RunSpec spec;
  private final Release release;
  private final PendingRuntime runtime;
  private final List<IndexOption> indexOptions;
  private final Optional<PinnedWheels> pinned;
  private @Nullable LockedFiles lockedFiles;

  public PackagePlanner(RunSpec spec, Release release, RuntimeDirectory runtime) {
    this(spec, release, PendingRuntime.of(runtime), List.of());
  }

  /** With the options of requirements files, which say where files may be fetched. */
  public PackagePlanner(
      RunSpec spec, Release release, PendingRuntime runtime, List<IndexOption> indexOptions) {
    this.spec = spec;
    this.release = release;
    this.runtime = runtime;
    this.indexOptions = indexOptions;
    pinned =
        spec.pylock().map(file -> new PinnedWheels(spec, file, release.target(), indexOptions));
  }

  /**
   * What the requirements need beyond the installed packages, from the answer and then the
   * lockfile.
   */
  List<PlannedPackage> plan(
      List<Requirement> requirements, IndexAnswer answer, List<PlannedPackage> installed) {
    Map<String, String> present = new HashMap<>();
    installed.forEach(each -> present.put(ProjectNames.canonical(each.name()), each.version()));
    return prepare(
        new DependencyResolver(release.target(), answer.open(), present, this)
            .resolve(requirements),
        answer,
        installed);
  }

  /** Gets the files of the chosen packages, and checks that they would load. */
  List<PlannedPackage> prepare(
      List<DependencyResolver.Choice> choices, IndexAnswer answer, List<PlannedPackage> installed) {
    Linker linker = new Linker(release.target(), release.loader());
    installed.forEach(each -> linker.assume(each.installation(), each.sharedLibrary()));
    List<LockEntry> entries =
        choices.stream().flatMap(choice -> Stream.ofNullable(choice.entry)).toList();
    if (entries.size() > 1) {
      lockedFiles().prefetch(entries);
    }
    // Direct needs are fetched first, so that a failed download names a package that the user
    // knows.
    for (DependencyResolver.Choice choice : choices) {
      if (choice.entry != null && choice.need.reason() != Need.Reason.OF_ENTRY) {
        open(choice.entry, choice.need);
      }
    }
    List<PlannedPackage> planned = new ArrayList<>();
    for (DependencyResolver.Choice choice : choices) {
      planned.add(
          choice.wheel != null
              ? of(choice.wheel, provenanceOf(choice.wheel, choice.isPinned, answer), linker)
              : of(requireNonNull(choice.entry), choice.need, linker));
    }
    linker.warnings().forEach(warning -> Progress.sayOnce("Warning: " + warning));
    if (!linker.problems().isEmpty()) {
      throw new PyodideSetupException(
          "A package would not load on "
              + release
              + ":\n  "
              + String.join("\n  ", linker.problems()));
    }
    return List.copyOf(planned);
  }

  private Provenance provenanceOf(Wheel wheel, boolean isPinned, IndexAnswer answer) {
    Path file = wheel.archive().file();
    if (isPinned) {
      return new Provenance(Provenance.SourceKind.LOCKFILE, requireNonNull(spec.lockfile()));
    }
    if (answer.wheels().contains(file)) {
      return new Provenance(
          Provenance.SourceKind.INDEX,
          answer.origins().getOrDefault(wheel.fileName().project(), ""));
    }
    Path here = spec.workingDirectory().toAbsolutePath();
    Path shown = file.startsWith(here) ? here.relativize(file) : file;
    return new Provenance(
        Provenance.SourceKind.WHEEL, shown.toString().replace(File.separatorChar, '/'));
  }

  private PlannedPackage of(Wheel wheel, Provenance provenance, Linker linker) {
    Installation installation =
        Installation.of(wheel, release.target(), release.target().sitePackages())
            .by(release.loader());
    return new PlannedPackage(
        wheel.name(),
        wheel.version(),
        false,
        link(installation, false, linker),
        installation,
        installation.fileName(),
        provenance);
  }

  private PlannedPackage of(LockEntry entry, Need need, Linker linker) {
    if (entry.type().equals("static_library")) {
      throw new PyodideSetupException(
          entry
              + " is a static_library, which serves builds and cannot be installed. Remove it from packages and from the \"depends\" of other entries.");
    }
    String directory = release.directoryFor(entry.installDir());
    Installation installation =
        open(entry, need)
            .map(wheel -> Installation.of(wheel, release.target(), directory).by(release.loader()))
            .orElseGet(
                () ->
                    Installation.of(
                        Archive.open(fileOf(entry, need)), release.target(), directory));
    return new PlannedPackage(
        entry.name(),
        entry.version(),
        entry.sharedLibrary(),
        link(installation, entry.sharedLibrary(), linker),
        installation,
        "pyodide",
        pinned.isEmpty() && spec.lockfile() != null
            ? new Provenance(Provenance.SourceKind.LOCKFILE, spec.lockfile())
            : new Provenance(Provenance.SourceKind.DISTRIBUTION, "Pyodide " + release.version()));
  }

  private static List<PlannedPackage.Library> link(
      Installation installation, boolean sharedLibrary, Linker linker) {
    List<PlannedPackage.Library> libraries = new ArrayList<>();
    linker
        .add(installation, sharedLibrary)
        .forEach(
            (path, module) -> libraries.add(new PlannedPackage.Library(path, module.imports())));
    return List.copyOf(libraries);
  }

  /** The lockfile, as a source for what the index lacks, unless the user has ruled that out. */
  IndexQuery.Fallback fallback() {
    if (pinned.isPresent() || (spec.takesDependenciesFromIndex() && spec.lockfile() == null)) {
      return IndexQuery.Fallback.NONE;
    }
    String identity =
        spec.ownLockfile().map(own -> Cache.sha256(own.file())).orElseGet(runtime::fingerprint);
    return new IndexQuery.Fallback(identity, () -> lockfile().entries().values(), false, Set.of());
  }

  boolean mayHaveNonPackage(String canonicalName) {
    return runtime.mayHaveNonPackage(canonicalName);
  }

  Path fileOf(DependencyResolver.Choice choice) {
    return choice.wheel != null
        ? choice.wheel.archive().file()
        : fileOf(requireNonNull(choice.entry), choice.need);
  }

  private Path fileOf(LockEntry entry, Need need) {
    return lockedFiles().get(entry, need);
  }

  private LockedFiles lockedFiles() {
    if (lockedFiles == null) {
      lockedFiles = new LockedFiles(spec, lockfile(), runtime.get(), indexOptions);
    }
    return lockedFiles;
  }

  /** The version that the user's own lockfile, of either format, has of a package. */
  public Optional<String> ownVersionOf(String name) {
    return pinned.isPresent()
        ? Optional.ofNullable(pinned.get().versions().get(ProjectNames.canonical(name)))
            .map(Version::toString)
        : spec.ownLockfile().flatMap(own -> own.find(name)).map(LockEntry::version);
  }

  @Override
  public Optional<PinnedWheels> pinned() {
    return pinned;
  }

  /** Beside a pylock.toml, the distribution supplies only what no wheel can. */
  @Override
  public boolean offers(LockEntry entry, Need need) {
    return pinned.isEmpty()
        || !entry.type().equals("package")
        || need.reason() == Need.Reason.OF_ENTRY;
  }

  @Override
  public Lockfile lockfile() {
    return spec.ownLockfile()
        .orElseGet(
            () -> Lockfile.read(runtime.get().directory().resolve(RuntimeDirectory.LOCKFILE)));
  }

  @Override
  public Optional<Wheel> open(LockEntry entry, Need need) {
    if (!entry.isWheel()) {
      return Optional.empty();
    }
    WheelName name = WheelName.parse(entry.fileName());
    if (!name.fits(release.target())) {
      throw IncompatibleWheel.error(name, release);
    }
    Wheel wheel = Wheel.open(fileOf(entry, need));
    if (!wheel.fits(release.target())) {
      throw LocalWheels.misfit(List.of(wheel.archive().file()), release, "");
    }
    return Optional.of(wheel);
  }

  @Override
  public void unmet(Need need, String problem) {
    throw new PyodideSetupException(
        "%s Supply a version that fits through %s or %s."
            .formatted(problem, Setting.WHEELS.nameIn(spec), Setting.REQUIREMENTS.nameIn(spec)));
  }
}
