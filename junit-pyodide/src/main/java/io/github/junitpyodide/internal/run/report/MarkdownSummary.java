package io.github.junitpyodide.internal.run.report;

import io.github.junitpyodide.internal.run.report.Report.Row;
import io.github.junitpyodide.internal.support.Excerpts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The parts of a report that need attention, in Markdown that is short enough for a CI job's
 * summary page.
 */
final class MarkdownSummary {
  private static final int MOST_ROWS = 50;
  private static final int MOST_DETAILS = 10;
  private static final int MOST_GUARDS = 3;
  private static final int LONGEST_NAME = 300;
  private static final int LONGEST_DETAIL = 3000;
  private static final List<String> USUAL_COLUMNS = List.of("passed", "failed", "error", "skipped");

  private final Report report;
  private final List<String> cells;
  private final StringBuilder text = new StringBuilder();

  private MarkdownSummary(Report report) {
    this.report = report;
    this.cells = report.cells();
  }

  static String of(Report report) {
    MarkdownSummary summary = new MarkdownSummary(report);
    summary.totals();
    List<Row> red = new ArrayList<>();
    for (ReportSection section : ReportSection.of(report)) {
      if (section.needsAttention()) {
        summary.grid(section);
        red.addAll(section.rows().stream().filter(Row::isRed).toList());
      }
    }
    summary.patches();
    summary.failures(red);
    return summary.text.toString();
  }

  private void totals() {
    text.append("## Pyodide tests\n\n").append(report.summary()).append("\n\n");
    List<Map<String, Integer>> counts = new ArrayList<>();
    Set<String> further = new TreeSet<>();
    for (String cell : cells) {
      counts.add(report.counts(cell));
      further.addAll(counts.get(counts.size() - 1).keySet());
    }
    further.removeAll(USUAL_COLUMNS);
    List<String> columns = new ArrayList<>(USUAL_COLUMNS);
    text.append("| Cell | Passed | Failed | Errors | Skipped");
    for (String column : further) {
      columns.add(column);
      text.append(" | ")
          .append(Character.toUpperCase(column.charAt(0)))
          .append(column.substring(1));
    }
    text.append(" |\n|---").append("|--:".repeat(columns.size())).append("|\n");
    for (int at = 0; at < cells.size(); at++) {
      Report.CellVersions versions = report.versionsOf(cells.get(at));
      text.append("| ").append(code(cells.get(at)));
      text.append(versions == null ? "" : " " + code(versions.toString()));
      for (String column : columns) {
        text.append(" | ").append(counts.get(at).getOrDefault(column, 0));
      }
      text.append(" |\n");
    }
  }

  private void grid(ReportSection section) {
    text.append("\n### ").append(section.title()).append("\n\n| Test");
    cells.forEach(cell -> text.append(" | ").append(code(cell)));
    text.append(" |\n|---").append("|---".repeat(cells.size())).append("|\n");
    for (Row row : first(section.rows(), MOST_ROWS)) {
      text.append("| ").append(name(row));
      for (String cell : cells) {
        ReportEntry result = row.results().get(cell);
        String word = result == null ? "" : result.label();
        text.append(" | ")
            .append(result != null && result.outcome().isRed() ? "**" + word + "**" : word);
      }
      text.append(" |\n");
    }
    more(section.rows(), MOST_ROWS);
  }

  private void patches() {
    List<String> unguarded = new ArrayList<>();
    List<String> unchecked = new ArrayList<>();
    List<String> guarded = new ArrayList<>();
    for (Map.Entry<String, Set<String>> patch : report.patches().entrySet()) {
      String name = code(patch.getKey());
      String reason = report.reasonNotChecked(patch.getKey());
      if (!reason.isEmpty()) {
        unchecked.add(name + ": " + code(reason));
      } else if (patch.getValue().isEmpty()) {
        unguarded.add(name);
      } else {
        guarded.add(name + ": " + guards(List.copyOf(patch.getValue())));
      }
    }
    list("Tests that fail without a patch", guarded);
    list("Patches that were not checked", unchecked);
    list("Patches that no test guards", unguarded);
  }

  private String guards(List<String> ids) {
    List<String> names = new ArrayList<>();
    first(ids, MOST_GUARDS).forEach(id -> names.add(code(String.join(" > ", report.namesOf(id)))));
    return String.join(", ", names)
        + (ids.size() > MOST_GUARDS ? " and " + (ids.size() - MOST_GUARDS) + " more" : "");
  }

  private void list(String title, List<String> items) {
    if (!items.isEmpty()) {
      text.append("\n### ").append(title).append("\n\n");
      first(items, MOST_ROWS).forEach(item -> text.append("- ").append(item).append('\n'));
      more(items, MOST_ROWS);
    }
  }

  private void failures(List<Row> red) {
    text.append(red.isEmpty() ? "" : "\n### Failures\n");
    for (Row row : first(red, MOST_DETAILS)) {
      for (String cell : cells) {
        ReportEntry result = row.results().get(cell);
        if (result != null && result.outcome().isRed()) {
          text.append("\nIn ").append(code(cell)).append(", ").append(name(row)).append(":\n\n");
          // The text is indented and not fenced, because no content can end an indented block.
          Excerpts.cut(result.detail(), LONGEST_DETAIL)
              .lines()
              .forEach(line -> text.append("    ").append(visible(line)).append('\n'));
          break;
        }
      }
    }
    more(red, MOST_DETAILS);
  }

  private static <T> List<T> first(List<T> all, int most) {
    return all.subList(0, Math.min(most, all.size()));
  }

  private void more(List<?> all, int most) {
    if (all.size() > most) {
      text.append("\nThe HTML report has ").append(all.size() - most).append(" more.\n");
    }
  }

  private static String name(Row row) {
    return code(String.join(" > ", row.names()));
  }

  /**
   * Returns text as inline code. Text with a bar or a backtick becomes HTML, because renderers
   * disagree about such a code span.
   */
  private static String code(String raw) {
    String line = visible(Excerpts.cut(raw, LONGEST_NAME));
    if (!line.isBlank() && line.indexOf('`') < 0 && line.indexOf('|') < 0) {
      return "`" + line + "`";
    }
    StringBuilder escaped = new StringBuilder("<code>");
    for (int index = 0; index < line.length(); index++) {
      char c = line.charAt(index);
      escaped.append(
          c > 127 || c == ' ' || Character.isLetterOrDigit(c)
              ? String.valueOf(c)
              : "&#" + (int) c + ";");
    }
    return escaped.append("</code>").toString();
  }

  /** Returns the text with control characters and lone surrogates escaped. */
  private static String visible(String raw) {
    StringBuilder line = new StringBuilder();
    for (int c : raw.codePoints().toArray()) {
      boolean isHidden =
          (Character.isISOControl(c) && c != '\t') || Character.getType(c) == Character.SURROGATE;
      line.append(isHidden ? "\\u%04x".formatted(c) : Character.toString(c));
    }
    return line.toString();
  }
}
