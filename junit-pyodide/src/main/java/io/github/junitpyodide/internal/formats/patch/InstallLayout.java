package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.internal.formats.patch.FileDiff.Operation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds where a repository's files are installed, such as {@code src/a/b.py} at {@code a/b.py}. */
final class InstallLayout {
  private final SitePackages site;

  /** The repository's source roots that are known so far. */
  private final Set<List<String>> roots = new HashSet<>(Set.of(List.of("src")));

  /** The files that earlier diffs have added. */
  private final Set<String> added = new HashSet<>();

  InstallLayout(SitePackages site, List<Patch> patches) {
    this.site = site;
    for (Patch patch : patches) {
      for (FileDiff diff : patch.diffs()) {
        List<String> path = PatchPaths.parts(diff.from());
        existing(path)
            .ifPresent(
                found -> roots.add(path.subList(0, path.size() - PatchPaths.parts(found).size())));
      }
    }
  }

  /** Returns the installed file whose path is the longest suffix of this one. */
  Optional<String> existing(List<String> path) {
    for (int start = 0; start < path.size(); start++) {
      String end = join(path, start);
      if ((site.ships(end) || added.contains(end)) && canBeRoot(path, start)) {
        return Optional.of(end);
      } else if (FileRole.isAccessoryDirectory(path.get(start))) {
        break;
      }
    }
    return Optional.empty();
  }

  /**
   * Returns whether the first directories of a path can be a source root. This keeps a vendored
   * copy, such as {@code pip/_vendor/idna/core.py}, from matching the real package.
   */
  private boolean canBeRoot(List<String> path, int length) {
    if (length == 0 || roots.contains(path.subList(0, length))) {
      return true;
    }
    String last = path.get(length - 1);
    return !last.matches("_?(vendor(ed)?|extern(al)?)")
        && (length < path.size() - 1 || !site.ships(last + "/__init__.py"));
  }

  /** Returns where a file that is not installed would be, if it lies in a package that is. */
  Optional<String> inPackage(List<String> path) {
    String best = null;
    int bestDepth = 0;
    for (int start = 0; start < path.size() - 1; start++) {
      int depth = 0;
      while (start + depth < path.size() - 1
          && !site.shipped(String.join("/", path.subList(start, start + depth + 1)) + "/")
              .isEmpty()) {
        depth++;
      }
      if (depth > 0 && depth >= bestDepth && canBeRoot(path, start)) {
        // A package's own tests count only if the wheel has their directory.
        boolean isLeftOut =
            path.subList(start + depth, path.size() - 1).stream()
                .anyMatch(directory -> directory.matches("(?i)tests?|docs?|benchmarks?|examples?"));
        best = isLeftOut ? null : join(path, start);
        bestDepth = depth;
      }
      if (depth == 0 && FileRole.isAccessoryDirectory(path.get(start))) {
        break;
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * Returns where a new file goes: into its package, or as a new module beside the installed ones.
   */
  Optional<String> placeFor(List<String> path) {
    Optional<String> place = existing(path).or(() -> inPackage(path));
    if (place.isEmpty() && FileRole.of(path) == FileRole.PYTHON && !site.shipped("").isEmpty()) {
      for (int start = path.size() - 1; start >= 0 && place.isEmpty(); start--) {
        // A repository's top directory also has directories of scripts, which cannot be recognised
        // by name.
        if (roots.contains(path.subList(0, start)) && (start > 0 || path.size() == 1)) {
          place = Optional.of(join(path, start));
        }
      }
    }
    place.ifPresent(added::add);
    return place;
  }

  /**
   * Returns the only installed file of this name in which every hunk is found. That finds a package
   * whose directory has another name in the repository, and a diff that was made inside the
   * package.
   */
  Optional<String> byContent(FileDiff diff) {
    List<String> path = PatchPaths.parts(diff.to());
    if (diff.kind() != Operation.CHANGE
        || diff.hunks().isEmpty()
        || FileRole.of(path) != FileRole.PYTHON) {
      return Optional.empty();
    }
    List<String> fitting = new ArrayList<>();
    for (String file : site.shipped("")) {
      if (file.endsWith("/" + path.get(path.size() - 1))) {
        HunkSearch search =
            new HunkSearch(new SourceFile(site.read(file).orElseThrow()).comparable());
        if (diff.hunks().stream()
            .allMatch(
                hunk ->
                    !hunk.before().isEmpty()
                        && search.next(hunk).filter(match -> match.fuzz() == 0).isPresent())) {
          fitting.add(file);
        }
      }
    }
    return fitting.size() == 1 ? Optional.of(fitting.get(0)) : Optional.empty();
  }

  private static String join(List<String> path, int start) {
    return String.join("/", path.subList(start, path.size()));
  }
}
