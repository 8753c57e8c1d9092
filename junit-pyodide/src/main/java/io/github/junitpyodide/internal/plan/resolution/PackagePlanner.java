package io.github.junitpyodide.internal.plan.resolution;

import static java.util.Objects.requireNonNull;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Archive;
import io.github.junitpyodide.internal.formats.wheel.Installation;
import io.github.junitpyodide.internal.formats.wheel.Linker;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.interpreter.PlannedPackage;
import io.github.junitpyodide.internal.plan.release.Release;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Fetches the files of chosen packages, and checks that their libraries would load. */
final class PackagePlanner {
  private final Sources sources;
  private final Release release;
  private final Linker linker;

  PackagePlanner(Sources sources) {
    this.sources = sources;
    release = sources.release;
    linker = new Linker(release.target(), release.loader());
  }

  /** Plans the choices on top of the installed packages. Each planner can do so once. */
  List<PlannedPackage> plan(
      List<DependencyResolver.Choice> choices, List<PlannedPackage> installed) {
    installed.forEach(each -> linker.assume(each.installation(), each.sharedLibrary()));
    List<LockEntry> entries =
        choices.stream().flatMap(choice -> Stream.ofNullable(choice.candidate.entry())).toList();
    if (entries.size() > 1) {
      sources.locked.files().prefetch(entries);
    }
    // Direct needs are fetched first, so that a failed download names a package the user knows.
    for (DependencyResolver.Choice choice : choices) {
      if (choice.need.reason() != Need.Reason.OF_ENTRY) {
        var unused = sources.open(choice.candidate, choice.need);
      }
    }
    List<PlannedPackage> planned = new ArrayList<>();
    for (DependencyResolver.Choice choice : choices) {
      planned.add(plan(choice.candidate, choice.need));
    }
    linker.warnings().forEach(warning -> sources.inputs.progress().sayOnce("Warning: " + warning));
    if (!linker.problems().isEmpty()) {
      throw new PyodideSetupException(
          "A package would not load on %s:\n  %s"
              .formatted(release, String.join("\n  ", linker.problems())));
    }
    return List.copyOf(planned);
  }

  private PlannedPackage plan(Candidate candidate, Need need) {
    Target target = release.target();
    LockEntry entry = candidate.entry();
    if (entry != null && entry.type().equals("static_library")) {
      throw new PyodideSetupException(
          entry
              + " is a static_library, which serves builds and cannot be installed. Remove it from packages and from the \"depends\" of other entries.");
    }
    String directory =
        entry == null ? target.sitePackages() : release.directoryFor(entry.installDir());
    Wheel wheel = sources.open(candidate, need).orElse(null);
    Installation installation =
        wheel != null
            ? Installation.of(wheel, target, directory).by(release.loader())
            : Installation.of(Archive.open(sources.fileOf(candidate, need)), target, directory);
    boolean sharedLibrary = entry != null && entry.sharedLibrary();
    List<PlannedPackage.Library> libraries = new ArrayList<>();
    linker
        .add(installation, sharedLibrary)
        .forEach(
            (path, module) -> libraries.add(new PlannedPackage.Library(path, module.imports())));
    return new PlannedPackage(
        entry != null ? entry.name() : requireNonNull(wheel).name(),
        candidate.version(),
        sharedLibrary,
        List.copyOf(libraries),
        installation,
        sources.inputs.memos().sha256(installation.archive().file()),
        entry != null ? "pyodide" : installation.fileName(),
        candidate.provenance());
  }
}
