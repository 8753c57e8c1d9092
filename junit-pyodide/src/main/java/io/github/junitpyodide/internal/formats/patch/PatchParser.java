package io.github.junitpyodide.internal.formats.patch;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.formats.patch.FileDiff.Operation;
import io.github.junitpyodide.internal.support.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads unified diffs, with or without git's headers and the mail around them. The reader of
 * java-diff-utils drops the later commits of a file unnoticed, and refuses patches that Pyodide's
 * recipes have.
 */
final class PatchParser {
  private static final int MAX_LINES = 500_000;
  private static final String GIT = "diff --git ";
  private static final String REMAKE =
      " Make it again with \"git format-patch\", \"git diff\" or \"diff -u\".";
  private static final Pattern RANGES =
      Pattern.compile("@@ -(\\d{1,9})(?:,(\\d{1,9}))? \\+(\\d{1,9})(?:,(\\d{1,9}))? @@");
  private static final Pattern GIT_HEADER =
      Pattern.compile(
          "(old mode|new mode|deleted file mode|new file mode|copy from|copy to|rename from|rename to|similarity index|dissimilarity index|index) (.*)",
          Pattern.DOTALL);
  private static final Pattern BINARY = Pattern.compile("Binary files .* and (.*) differ");
  private static final Pattern ENCODED =
      Pattern.compile("(?i)Content-Transfer-Encoding: *(quoted-printable|base64) *");

  private final Path file;
  private final List<String> lines;
  private final List<FileDiff> diffs = new ArrayList<>();
  private int next;

  private PatchParser(Path file, List<String> lines) {
    this.file = file;
    this.lines = lines;
  }

  static List<FileDiff> parse(Path file, String text) {
    String whole = text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    List<String> lines = List.of(whole.split("\n", MAX_LINES + 1));
    if (lines.size() > MAX_LINES) {
      throw new PyodideSetupException(
          file + " has more than 500,000 lines, the limit for a patch. Split it.");
    }
    PatchParser parser = new PatchParser(file, lines);
    while (parser.next < lines.size()) {
      parser.readNext();
    }
    if (parser.diffs.isEmpty()) {
      throw new PyodideSetupException(
          file
              + (text.isBlank()
                  ? " is empty."
                  : text.contains("\u001b[")
                      ? " holds a terminal's colour codes, which --no-color leaves out."
                      : " holds no unified diff.")
              + REMAKE);
    }
    return List.copyOf(parser.diffs);
  }

  private void readNext() {
    String line = lines.get(next);
    Matcher binary = BINARY.matcher(line);
    if (line.startsWith(GIT)) {
      readGitDiff();
    } else if (isAtNames()) {
      diffs.add(readNamesAndHunks(true));
    } else if (line.length() < 10_000 && binary.matches()) {
      String name = PatchPaths.unquote(binary.group(1));
      diffs.add(diffBetween(name, name, List.of(), false));
      next++;
    } else if (line.startsWith("diff --cc ") || line.startsWith("diff --combined ")) {
      throw refusal("this is the combined diff of a merge, which cannot be applied.");
    } else if (line.startsWith("@@ -")) {
      throw refusal("this hunk follows neither a file's --- and +++ lines nor another hunk.");
    } else if (ENCODED.matcher(line).matches()) {
      throw refusal("this mail is encoded, so its lines are not those of the diff.");
    } else {
      next++;
    }
  }

  private boolean isAtNames() {
    return peek(0).startsWith("--- ") && peek(1).startsWith("+++ ");
  }

  private FileDiff readNamesAndHunks(boolean isText) {
    String from = PatchPaths.ofHeader(peek(0).substring(4));
    String to = PatchPaths.ofHeader(peek(1).substring(4));
    next += 2;
    return diffBetween(from, to, hunks(), isText);
  }

  private String peek(int ahead) {
    return next + ahead < lines.size() ? lines.get(next + ahead) : "";
  }

  private static FileDiff diffBetween(String from, String to, List<Hunk> hunks, boolean isText) {
    String before = PatchPaths.withoutSide(from);
    String after = PatchPaths.withoutSide(to);
    if (from.equals(PatchPaths.NONE)) {
      return new FileDiff(Operation.CREATE, after, after, hunks, isText);
    }
    return to.equals(PatchPaths.NONE)
        ? new FileDiff(Operation.DELETE, before, before, hunks, isText)
        : new FileDiff(Operation.CHANGE, before, after, hunks, isText);
  }

  private void readGitDiff() {
    String name = PatchPaths.ofGitLine(lines.get(next++).substring(GIT.length()).strip());
    Map<String, String> headers = new HashMap<>();
    boolean isText = true;
    for (Matcher header = GIT_HEADER.matcher(""); header.reset(peek(0)).matches(); next++) {
      headers.put(header.group(1), PatchPaths.unquote(header.group(2)));
      // These are the modes of a symbolic link and of a submodule.
      isText &= !header.group(2).matches("(\\S+ )?1[26]0000");
    }
    FileDiff diff;
    if (isAtNames()) {
      diff = readNamesAndHunks(isText);
    } else {
      if (peek(0).startsWith("Binary files ") || peek(0).startsWith("GIT binary patch")) {
        isText = false;
        next++;
      } else if (headers.keySet().stream().noneMatch(key -> key.matches(".* (mode|to)"))) {
        throw refusal("the diff of " + name + " ends before its --- and +++ lines.");
      }
      Operation kind =
          headers.containsKey("new file mode")
              ? Operation.CREATE
              : headers.containsKey("deleted file mode") ? Operation.DELETE : Operation.CHANGE;
      diff = new FileDiff(kind, name, name, List.of(), isText);
    }
    for (Operation kind : List.of(Operation.RENAME, Operation.COPY)) {
      String word = kind == Operation.RENAME ? "rename" : "copy";
      String from = headers.get(word + " from");
      String to = headers.get(word + " to");
      if (from != null && to != null) {
        diff = diff.at(kind, from, to);
      }
    }
    diffs.add(diff);
  }

  private List<Hunk> hunks() {
    List<Hunk> hunks = new ArrayList<>();
    do {
      hunks.add(hunk());
      while (next < lines.size() && (peek(0).isEmpty() || peek(0).startsWith(" "))) {
        next++;
      }
    } while (peek(0).startsWith("@@ "));
    boolean isSeparator = peek(0).matches("-{2,} ?") || isAtNames();
    if (peek(0).startsWith("+") || (peek(0).startsWith("-") && !isSeparator)) {
      throw refusal("the hunk above has more lines than its @@ line counts.");
    }
    return List.copyOf(hunks);
  }

  private Hunk hunk() {
    Matcher ranges = RANGES.matcher(peek(0));
    if (!ranges.lookingAt()) {
      throw refusal("a line such as \"@@ -1,3 +1,4 @@\" should be here.");
    }
    next++;
    int oldCount = ranges.group(2) == null ? 1 : Integer.parseInt(ranges.group(2));
    int newCount = ranges.group(4) == null ? 1 : Integer.parseInt(ranges.group(4));
    int oldLeft = oldCount;
    int newLeft = newCount;
    boolean oldIsOpen = false;
    boolean newIsOpen = false;
    List<String> body = new ArrayList<>();
    for (; oldLeft > 0 || newLeft > 0; next++) {
      // Editors strip the space of a blank context line, and such lines at the end of the file.
      boolean isChopped = next >= lines.size();
      String line = peek(0).isEmpty() || peek(0).startsWith("\t") ? " " + peek(0) : peek(0);
      char sign = line.charAt(0);
      oldLeft -= sign == '+' ? 0 : 1;
      newLeft -= sign == '-' ? 0 : 1;
      if (" +-".indexOf(sign) < 0 || oldLeft < 0 || newLeft < 0 || (isChopped && oldLeft > 2)) {
        throw refusal(
            "the hunk " + ranges.group() + " does not have the lines that its @@ line counts.");
      }
      body.add(line.startsWith(TextFiles.BYTE_ORDER_MARK, 1) ? sign + line.substring(2) : line);
      if (peek(1).startsWith("\\")) {
        oldIsOpen |= sign != '+';
        newIsOpen |= sign != '-';
        next++;
      }
    }
    if (body.stream().allMatch(line -> line.startsWith(" "))) {
      throw refusal("the hunk " + ranges.group() + " changes no line, so it may be cut off.");
    }
    return new Hunk(
        ranges.group(),
        index(ranges.group(1), oldCount),
        index(ranges.group(3), newCount),
        List.copyOf(body),
        oldIsOpen,
        newIsOpen);
  }

  /**
   * Returns how many lines come before a range. An empty range names the line before it, and any
   * other range names its own first line.
   */
  private static int index(String start, int count) {
    return Math.max(0, Integer.parseInt(start) - (count == 0 ? 0 : 1));
  }

  private PyodideSetupException refusal(String problem) {
    return new PyodideSetupException(
        file + ", line " + Math.min(next + 1, lines.size()) + ": " + problem + REMAKE);
  }
}
