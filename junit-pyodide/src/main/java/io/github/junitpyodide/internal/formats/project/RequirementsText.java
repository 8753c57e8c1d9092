package io.github.junitpyodide.internal.formats.project;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a requirements file into logical lines, as pip does. */
final class RequirementsText {
  private static final Pattern COMMENT = Pattern.compile("(?:^|\\s)#");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Z0-9_]+)}");

  /** A line with its continuations, at the position of its start. */
  record LogicalLine(String text, Position position) {}

  private RequirementsText() {}

  /** Joins continued lines, removes comments and blank lines, and expands {@code ${NAME}}. */
  static List<LogicalLine> read(Path file, Map<String, String> env) {
    List<LogicalLine> lines = new ArrayList<>();
    StringBuilder joined = new StringBuilder();
    int number = 0;
    int start = 1;
    // The empty line ends a continuation at the end of the file.
    for (String line : (ProjectText.read(file) + "\n").split("\n", -1)) {
      number++;
      String trimmed = line.replace('\u00A0', ' ').stripTrailing();
      boolean isComment = trimmed.stripLeading().startsWith("#");
      if (trimmed.endsWith("\\") && !isComment) {
        joined.append(trimmed, 0, trimmed.length() - 1);
        continue;
      }
      joined.append(isComment ? "" : trimmed);
      Matcher comment = COMMENT.matcher(joined);
      String text = (comment.find() ? joined.substring(0, comment.start()) : joined).toString();
      if (!text.isBlank()) {
        lines.add(new LogicalLine(expand(text.strip(), env), new Position(file, start)));
      }
      joined.setLength(0);
      start = number + 1;
    }
    return lines;
  }

  private static String expand(String text, Map<String, String> env) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            found -> {
              String value = env.getOrDefault(found.group(1), "");
              return Matcher.quoteReplacement(value.isEmpty() ? found.group() : value);
            });
  }
}
