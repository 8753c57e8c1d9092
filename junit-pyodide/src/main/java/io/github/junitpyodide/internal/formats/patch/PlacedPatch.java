package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.patch.FileDiff.Operation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A patch's files, sorted by what can be done with them in the installed packages. */
final class PlacedPatch {
  final Patch patch;

  /** The diffs of installed files, with paths relative to {@code site-packages}. */
  final List<FileDiff> diffs = new ArrayList<>();

  /** Files that have no effect until the package is built again. */
  final Set<String> rebuild = new LinkedHashSet<>();

  /** Files that only the build reads, in a patch whose other changes can be made without one. */
  final Set<String> buildInputs = new LinkedHashSet<>();

  /** Other files that wheels do not ship. */
  final Set<String> notShipped = new LinkedHashSet<>();

  /** Modules that no installed package has, in a patch that changes nothing else. */
  final Set<String> foreign = new LinkedHashSet<>();

  private final InstallLayout layout;
  private final SitePackages site;

  PlacedPatch(Patch patch, InstallLayout layout, SitePackages site) {
    this.patch = patch;
    this.layout = layout;
    this.site = site;
    patch.diffs().forEach(this::place);
    boolean changesNothingElse = diffs.isEmpty() && rebuild.isEmpty();
    Set<String> forBuild = diffs.isEmpty() || !rebuild.isEmpty() ? rebuild : buildInputs;
    for (String file : notShipped) {
      FileRole role = FileRole.of(PatchPaths.parts(file));
      if (role == FileRole.BUILD
          || role == FileRole.BUILD_SCRIPT
          || (patch.isOfRecipe() && role != FileRole.ACCESSORY)) {
        forBuild.add(file);
      } else if (changesNothingElse && role != FileRole.ACCESSORY) {
        foreign.add(file);
      }
    }
    notShipped.removeAll(forBuild);
    notShipped.removeAll(foreign);
  }

  /**
   * Returns whether the patch changes a script or table from which the build makes a file of the
   * wheel.
   */
  boolean changesGeneratedFiles() {
    return buildInputs.stream()
        .anyMatch(file -> FileRole.of(PatchPaths.parts(file)) != FileRole.BUILD);
  }

  private void place(FileDiff diff) {
    List<String> from = PatchPaths.parts(diff.from());
    List<String> to = PatchPaths.parts(diff.to());
    // In a plain diff, the first name is only that of a backup copy, such as x.py.orig.
    if (to.isEmpty()
        || to.contains("..")
        || diff.to().contains("\0")
        || (diff.kind() != Operation.CHANGE && (from.isEmpty() || from.contains("..")))) {
      throw outsidePackagesError(to.isEmpty() || to.contains("..") ? diff.to() : diff.from());
    }
    Optional<FileDiff> placed = locate(diff, from, to);
    if (PatchPaths.isAbsolute(diff.to()) && placed.isEmpty()) {
      throw outsidePackagesError(diff.to());
    }
    if (placed.isPresent()) {
      if (needsRebuild(placed.get())) {
        rebuild.add(diff.to());
      } else {
        diffs.add(placed.get());
      }
    } else if (FileRole.of(to) == FileRole.COMPILED
        || isCompiledAway(layout.inPackage(to).orElse(""))) {
      rebuild.add(diff.to());
    } else {
      notShipped.add(diff.to());
    }
  }

  private Optional<FileDiff> locate(FileDiff diff, List<String> from, List<String> to) {
    FileRole role = FileRole.ofName(to.get(to.size() - 1));
    if (diff.kind() == Operation.RENAME || diff.kind() == Operation.COPY) {
      Optional<String> source = layout.existing(from);
      Optional<String> target =
          source.isPresent() || role == FileRole.PYTHON ? layout.placeFor(to) : layout.existing(to);
      if (target.isPresent()) {
        String origin = source.or(() -> layout.inPackage(from)).orElse(diff.from());
        return Optional.of(diff.at(diff.kind(), origin, target.get()));
      }
      // A file that moves out of its package is gone from the wheel.
      return source
          .filter(unused -> diff.kind() == Operation.RENAME)
          .map(gone -> new FileDiff(Operation.DELETE, gone, gone, List.of(), true));
    }
    Optional<String> file = layout.existing(to).or(() -> layout.existing(from));
    boolean isNew =
        diff.kind() == Operation.CREATE
            || (file.isEmpty()
                && diff.hunks().size() == 1
                && diff.hunks().get(0).header().startsWith("@@ -0,0 "));
    if (file.isEmpty()
        && isNew
        && (role == FileRole.PYTHON || role == FileRole.DATA || isModuleIn(to))) {
      file = layout.placeFor(to);
    } else if (file.isEmpty()) {
      Optional<String> missing = layout.inPackage(to);
      // A recipe is for this very version, so what the wheel lacks is not shipped.
      file =
          missing.isEmpty()
              ? layout.byContent(diff)
              : missing.filter(unused -> role == FileRole.PYTHON && !patch.isOfRecipe());
    }
    return file.map(path -> diff.at(isNew ? Operation.CREATE : diff.kind(), path, path));
  }

  /**
   * Returns whether a path is a Python file in an installed package. There, {@code build.py} and
   * {@code test_tools.py} are modules like any other.
   */
  private boolean isModuleIn(List<String> path) {
    return path.get(path.size() - 1).endsWith(".py") && layout.inPackage(path).isPresent();
  }

  private boolean needsRebuild(FileDiff diff) {
    return !diff.isText()
        || isCompiledAway(diff.from())
        || (FileRole.of(PatchPaths.parts(diff.from())) == FileRole.COMPILED
            && site.isOfCompiledPackage(diff.from()));
  }

  /**
   * Returns whether Python would import what mypyc, Cython or a bytecode-only build made of a
   * module.
   */
  private boolean isCompiledAway(String path) {
    if (!path.endsWith(".py")) {
      return false;
    }
    String stem = path.substring(0, path.length() - "py".length());
    return (!site.ships(path) && site.ships(stem + "pyc"))
        || site.shipped(stem).stream()
            .anyMatch(file -> file.endsWith(".so") && file.indexOf('/', stem.length()) < 0);
  }

  private PyodideSetupException outsidePackagesError(String path) {
    return new PyodideSetupException(
        patch.file()
            + " changes \""
            + path
            + "\", which is outside the installed packages. Make the patch in the top directory of the package's repository.");
  }
}
