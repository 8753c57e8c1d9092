package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.internal.support.Excerpts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a file's hunks, in order, by the rules of GNU patch, which builds Pyodide's recipes: the
 * nearest place wins, and up to two outer lines of context may differ.
 */
final class HunkSearch {
  private static final int MAX_FUZZ = 2;
  private static final int MAX_LINES_SHOWN = 20;
  private static final int MAX_LINE_LENGTH = 200;

  private final List<String> lines;
  private int firstFree;
  private int drift;

  /**
   * Where a hunk's lines are.
   *
   * @param index how many lines come before it
   * @param offset how far that is from where the patch says
   * @param fuzz how many outer lines of context were left out
   * @param isApplied whether the lines are those that the hunk leaves, and not those that it needs
   */
  record Match(int index, int offset, int fuzz, boolean isApplied) {}

  HunkSearch(List<String> lines) {
    this.lines = lines;
  }

  /** Finds the next hunk as it is before or, if that fits better, after it is applied. */
  Optional<Match> next(Hunk hunk) {
    Hunk undo = hunk.reversed();
    // Most hunks have the previous hunk's offset. Trying that place first saves a pass over the
    // file.
    Optional<Match> found =
        undo.before().isEmpty() ? Optional.empty() : choose(hunk, undo, 0, true);
    for (int fuzz = 0; fuzz <= MAX_FUZZ && found.isEmpty(); fuzz++) {
      found = choose(hunk, undo, fuzz, false);
    }
    return found;
  }

  private Optional<Match> choose(Hunk hunk, Hunk undo, int fuzz, boolean inPlace) {
    Optional<Match> open = find(hunk, fuzz, false, inPlace);
    Optional<Match> applied = find(undo, fuzz, true, inPlace);
    return applied.isPresent() && (open.isEmpty() || fitsBetter(applied.get(), open.get(), hunk))
        ? applied.map(match -> advancePast(undo, match))
        : open.map(match -> advancePast(hunk, match));
  }

  private boolean fitsBetter(Match applied, Match open, Hunk hunk) {
    int after = hunk.reversed().before().size();
    int nearer = Math.abs(open.offset() - drift) - Math.abs(applied.offset() - drift);
    return after > 0 && (nearer > 0 || (nearer == 0 && after > hunk.before().size()));
  }

  private Match advancePast(Hunk hunk, Match match) {
    firstFree = match.index() + hunk.before().size() - hunk.trailingContext();
    drift = match.offset();
    return match;
  }

  private Optional<Match> find(Hunk hunk, int fuzz, boolean isUndo, boolean inPlace) {
    List<String> before = hunk.before().stream().map(String::stripTrailing).toList();
    int leading = hunk.leadingContext();
    int trailing = hunk.trailingContext();
    int context = Math.max(leading, trailing);
    int skipStart = Math.max(0, fuzz + leading - context);
    int skipEnd = Math.max(0, fuzz + trailing - context);
    if (fuzz > 0 && (fuzz > context || skipStart + skipEnd >= before.size())) {
      return Optional.empty();
    }
    // Less context on one side anchors a hunk to that end of the file, unless its added lines are
    // found.
    boolean isFree = isUndo && before.size() > leading + trailing;
    boolean atStart = !isFree && fuzz + leading < context && hunk.oldIndex() == 0;
    boolean atEnd = !isFree && fuzz + trailing < context;
    int expected = hunk.oldIndex() + drift;
    List<String> wanted = before.subList(skipStart, before.size() - skipEnd);
    // An applied removal leaves only context, and blank context would match almost anywhere.
    if (isUndo && fuzz > 0 && wanted.stream().filter(line -> !line.isEmpty()).count() < 2) {
      return Optional.empty();
    }
    int from = inPlace ? Math.max(0, Math.min(expected, lines.size())) : 0;
    int to = inPlace ? Math.min(from + wanted.size(), lines.size()) : lines.size();
    return occurrences(wanted, from, to).stream()
        .map(found -> found - skipStart)
        .filter(index -> index + leading >= firstFree && (!inPlace || index == expected))
        .filter(
            index -> (!atStart || index == 0) && (!atEnd || index + before.size() == lines.size()))
        .min(
            Comparator.<Integer>comparingInt(index -> Math.abs(index - expected))
                .thenComparing(Comparator.reverseOrder()))
        .map(index -> new Match(index, index - hunk.oldIndex(), fuzz, isUndo));
  }

  /**
   * Finds each start of the wanted lines by Knuth-Morris-Pratt search, which stays linear even if
   * all lines of the file are equal.
   */
  private List<Integer> occurrences(List<String> wanted, int from, int to) {
    if (wanted.isEmpty()) {
      return IntStream.rangeClosed(from, to).boxed().toList();
    }
    int[] fallback = new int[wanted.size()];
    for (int index = 1; index < wanted.size(); index++) {
      fallback[index] = advance(wanted, fallback, fallback[index - 1], wanted.get(index));
    }
    List<Integer> found = new ArrayList<>();
    for (int index = from, matched = 0; index < to; index++) {
      matched = advance(wanted, fallback, matched, lines.get(index));
      if (matched == wanted.size()) {
        found.add(index + 1 - matched);
        matched = fallback[matched - 1];
      }
    }
    return found;
  }

  private static int advance(List<String> wanted, int[] fallback, int matched, String line) {
    int kept = matched;
    while (kept > 0 && !wanted.get(kept).equals(line)) {
      kept = fallback[kept - 1];
    }
    return wanted.get(kept).equals(line) ? kept + 1 : 0;
  }

  /**
   * Describes a hunk that was not found: the lines that it expects, and the closest in the file.
   */
  String describeMismatch(Hunk hunk) {
    List<String> before = hunk.before();
    List<String> shown = before.subList(0, Math.min(before.size(), MAX_LINES_SHOWN));
    int expected = hunk.oldIndex() + drift;
    int[] alike = IntStream.range(0, lines.size()).map(start -> likeness(shown, start)).toArray();
    int best =
        IntStream.range(0, lines.size())
            .boxed()
            .max(
                Comparator.<Integer>comparingInt(start -> alike[start])
                    .thenComparingInt(start -> -Math.abs(start - expected)))
            .orElse(0);
    StringBuilder text = new StringBuilder("It expects:");
    shown.forEach(line -> text.append("\n        | ").append(Excerpts.cut(line, MAX_LINE_LENGTH)));
    text.append(shown.size() < before.size() ? "\n        | ..." : "");
    text.append(lines.isEmpty() ? "\nThe file is empty." : "\nThe file has:");
    for (int index = best; index < Math.min(lines.size(), best + shown.size()); index++) {
      boolean differs = !lines.get(index).equals(shown.get(index - best).stripTrailing());
      text.append(
          "\n%s %5d | %s"
              .formatted(
                  differs ? "!" : " ", index + 1, Excerpts.cut(lines.get(index), MAX_LINE_LENGTH)));
    }
    return text.toString();
  }

  private int likeness(List<String> wanted, int start) {
    return (int)
        IntStream.range(0, Math.min(wanted.size(), lines.size() - start))
            .filter(at -> !lines.get(start + at).isEmpty())
            .filter(at -> lines.get(start + at).equals(wanted.get(at).stripTrailing()))
            .count();
  }
}
