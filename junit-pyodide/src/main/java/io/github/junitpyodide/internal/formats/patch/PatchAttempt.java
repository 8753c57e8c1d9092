package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.internal.formats.patch.FileDiff.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One try at applying or undoing a patch's diffs, on a copy of the installed files. */
final class PatchAttempt {
  /** The files afterwards, which mean something only if {@link #succeeded}. */
  final SitePackages result;

  /** The hunks that were not quite where the patch says. */
  final List<String> shifts = new ArrayList<>();

  /** The hunks that do not apply. */
  final List<String> conflicts = new ArrayList<>();

  /** The hunks that are applied already. */
  final List<String> present = new ArrayList<>();

  private final boolean undoes;

  private PatchAttempt(SitePackages site, boolean undoes) {
    this.result = site.copy();
    this.undoes = undoes;
  }

  static PatchAttempt apply(List<FileDiff> diffs, SitePackages site) {
    PatchAttempt attempt = new PatchAttempt(site, false);
    diffs.forEach(attempt::run);
    return attempt;
  }

  /** Tries to undo the diffs. The attempt succeeds if the files contain all of the patch. */
  static PatchAttempt undo(List<FileDiff> diffs, SitePackages site) {
    PatchAttempt attempt = new PatchAttempt(site, true);
    for (int index = diffs.size() - 1; index >= 0; index--) {
      attempt.run(diffs.get(index));
    }
    return attempt;
  }

  boolean succeeded() {
    return conflicts.isEmpty() && present.isEmpty();
  }

  private void run(FileDiff diff) {
    String from = undoes ? diff.to() : diff.from();
    String to = undoes ? diff.from() : diff.to();
    if (diff.kind() == (undoes ? Operation.DELETE : Operation.CREATE)) {
      create(to, content(diff));
    } else if (diff.kind() == (undoes ? Operation.CREATE : Operation.DELETE)) {
      delete(from, diff);
    } else if (result.read(from).isEmpty()) {
      conflicts.add(from + ": the package has no such file.");
    } else {
      Optional<byte[]> edited = edit(from, diff.hunks());
      if (diff.kind() == Operation.RENAME || (diff.kind() == Operation.COPY && undoes)) {
        result.delete(from);
      }
      if (diff.kind() == Operation.CHANGE) {
        edited.ifPresent(bytes -> result.write(to, bytes));
      } else if (diff.kind() == Operation.RENAME || !undoes) {
        edited.ifPresent(bytes -> create(to, bytes));
      }
    }
  }

  /** Returns the whole file that a diff creates or deletes. */
  private static byte[] content(FileDiff diff) {
    List<Hunk> hunks =
        diff.hunks().stream()
            .map(hunk -> diff.kind() == Operation.DELETE ? hunk.reversed() : hunk)
            .map(
                hunk ->
                    new Hunk(
                        hunk.header(),
                        0,
                        0,
                        hunk.reversed().before().stream().map(line -> "+" + line).toList(),
                        false,
                        hunk.newIsOpen()))
            .toList();
    return new SourceFile(new byte[0])
        .with(hunks, hunks.stream().map(unused -> new HunkSearch.Match(0, 0, 0, false)).toList());
  }

  private void create(String path, byte[] content) {
    Optional<byte[]> there = result.read(path);
    if (there.isPresent() && isAlike(there.get(), content)) {
      present.add(path + ": the new file is there already.");
    } else if (there.isPresent() || result.isBlocked(path)) {
      conflicts.add(path + ": the patch creates it, but the package has something else there.");
    } else {
      result.write(path, content);
    }
  }

  private void delete(String path, FileDiff diff) {
    Optional<byte[]> there = result.read(path);
    if (there.isEmpty()) {
      present.add(path + ": the file is gone already.");
    } else if ((diff.hunks().isEmpty() && !undoes) || isAlike(there.get(), content(diff))) {
      result.delete(path);
    } else {
      conflicts.add(path + ": the patch deletes it, but expects other content than it has.");
    }
  }

  private static boolean isAlike(byte[] one, byte[] other) {
    return new SourceFile(one).comparable().equals(new SourceFile(other).comparable());
  }

  private Optional<byte[]> edit(String path, List<Hunk> hunks) {
    byte[] bytes = result.read(path).orElseThrow();
    SourceFile file = new SourceFile(bytes);
    HunkSearch search = new HunkSearch(file.comparable());
    List<HunkSearch.Match> matches = new ArrayList<>();
    for (int index = 0; index < hunks.size(); index++) {
      Hunk hunk = hunks.get(index);
      String name = path + ": hunk " + (index + 1) + " (" + hunk.header() + ")";
      // One search serves both directions, so that they never disagree about a hunk.
      HunkSearch.Match match = search.next(hunk).orElse(null);
      if (match == null) {
        conflicts.add(
            name + " does not fit. " + (conflicts.size() < 5 ? search.describeMismatch(hunk) : ""));
      } else if (match.isApplied() != undoes) {
        present.add(name + " is in the file already.");
      } else {
        matches.add(match);
        if (match.offset() != 0 || match.fuzz() != 0) {
          shifts.add(name + describe(match));
        }
      }
    }
    if (matches.size() < hunks.size()) {
      return Optional.empty();
    }
    return Optional.of(
        hunks.isEmpty()
            ? bytes
            : file.with(undoes ? hunks.stream().map(Hunk::reversed).toList() : hunks, matches));
  }

  private static String describe(HunkSearch.Match match) {
    return " is at line %d (offset %+d%s)."
        .formatted(
            Math.max(0, match.index()) + 1,
            match.offset(),
            match.fuzz() == 0 ? "" : ", fuzz " + match.fuzz());
  }
}
