package io.github.junitpyodide.internal.run.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Results by test and cell, and the tests that guard each patch. The methods that every run calls
 * avoid lambdas, since each takes a millisecond to link.
 */
public final class Report {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

  private final Set<String> cells = new LinkedHashSet<>();
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final Set<ReportPackage> packages = new TreeSet<>();
  private final Map<String, Set<String>> patches = new TreeMap<>();
  private final Map<String, String> reasonsNotChecked = new HashMap<>();
  private final Map<String, CellVersions> versions = new HashMap<>();
  private final Map<String, Rerun> reruns = new HashMap<>();

  /** The versions that a cell's release is built with. */
  record CellVersions(String python, String emscripten) {
    @Override
    public String toString() {
      return "Python " + python + ", Emscripten " + emscripten;
    }
  }

  /**
   * A test, or a class or template that failed by itself.
   *
   * @param id the row's key, which is the same in every cell, job and shard
   * @param names the display names, from its class down
   * @param results the row's result in each cell, by the cell's name
   */
  record Row(String id, List<String> names, Map<String, ReportEntry> results) {
    boolean isRed() {
      for (ReportEntry result : results.values()) {
        if (result.outcome().isRed()) {
          return true;
        }
      }
      return false;
    }

    /**
     * Returns whether the outcome differs between cells. A cell without a result is ignored, since
     * the test's class may have another matrix.
     */
    boolean differs() {
      return results.size() > 1
          && results.values().stream().map(each -> each.outcome().basic()).distinct().count() > 1;
    }
  }

  /**
   * Adds a result. If the test already has a result in this cell, a red result wins over a pass,
   * and a pass over a skip.
   */
  public void add(String id, List<String> names, String cell, ReportEntry result) {
    cells.add(cell);
    Row row = rows.get(id);
    ReportEntry other = row == null ? null : row.results().get(cell);
    if (row == null) {
      rows.put(id, new Row(id, List.copyOf(names), Map.of(cell, result)));
    } else if (other == null || result.outweighs(other)) {
      // An immutable map takes a fraction of the memory, which counts with 100,000 rows.
      Map<String, ReportEntry> results = new HashMap<>(row.results());
      results.put(cell, result);
      rows.put(row.id(), new Row(row.id(), row.names(), Map.copyOf(results)));
    }
  }

  /** Notes a package. It is written only if its cell has a result. */
  public void addPackage(ReportPackage installed) {
    packages.add(installed);
  }

  /** Notes what a cell's release is built with. */
  public void describeCell(String cell, String python, String emscripten) {
    versions.putIfAbsent(cell, new CellVersions(python, emscripten));
  }

  /** Notes how to run a row's test again. If several jobs give a command, the first is kept. */
  public void addRerun(String id, Rerun rerun) {
    reruns.putIfAbsent(id, rerun);
  }

  /** Notes a patch that tests ran with. */
  public void addPatch(String patch) {
    patches.putIfAbsent(patch, new TreeSet<>());
  }

  /** Notes that a test has failed without a patch, and passed with it. */
  public void addGuard(String patch, String id) {
    patches.computeIfAbsent(patch, unused -> new TreeSet<>()).add(id);
  }

  /** Notes why the tests could not be run without a patch. */
  public void addUncheckedPatch(String patch, String reason) {
    addPatch(patch);
    reasonsNotChecked.putIfAbsent(patch, reason);
  }

  /** Adds all of another job's or shard's report. */
  public void addAll(Report other) {
    cells.addAll(other.cells);
    packages.addAll(other.packages);
    other.versions.forEach(versions::putIfAbsent);
    other.reruns.forEach(reruns::putIfAbsent);
    for (Row row : other.rows()) {
      row.results().forEach((cell, result) -> add(row.id(), row.names(), cell, result));
    }
    other.reasonsNotChecked.forEach(this::addUncheckedPatch);
    other.patches.forEach(
        (patch, guards) -> {
          addPatch(patch);
          guards.forEach(id -> addGuard(patch, id));
        });
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  /** Returns whether any test failed or had an error. */
  public boolean isRed() {
    return rows().stream().anyMatch(Row::isRed);
  }

  /** Returns one sentence with the counts. */
  public String summary() {
    int red = 0;
    int differing = 0;
    for (Row row : rows()) {
      red += row.isRed() ? 1 : 0;
      differing += row.differs() ? 1 : 0;
    }
    return rows.size()
        + (rows.size() == 1 ? " test in " : " tests in ")
        + cells.size()
        + (cells.size() == 1 ? " cell: " : " cells: ")
        + red
        + " failing"
        + (cells.size() == 1 ? "." : ", " + differing + " with differences between cells.");
  }

  void addCell(String cell) {
    cells.add(cell);
  }

  /** Returns the cells from the oldest release to the newest, in whatever order they were added. */
  List<String> cells() {
    List<String> sorted = new ArrayList<>(cells);
    if (sorted.size() > 1) {
      sorted.sort(Comparator.comparing(Report::withEqualWidths));
    }
    return sorted;
  }

  private static String withEqualWidths(String cell) {
    return NUMBER
        .matcher(cell)
        .replaceAll(found -> "0".repeat(9 - found.group().length()) + found.group());
  }

  Collection<Row> rows() {
    return rows.values();
  }

  Set<ReportPackage> packages() {
    return packages;
  }

  /** Returns the ids of the tests that guard each patch. */
  Map<String, Set<String>> patches() {
    return patches;
  }

  /**
   * Returns why a patch was not checked. The reason is empty if a test of any job guards the patch.
   */
  String reasonNotChecked(String patch) {
    return patches.getOrDefault(patch, Set.of()).isEmpty()
        ? reasonsNotChecked.getOrDefault(patch, "")
        : "";
  }

  /** Returns a test's display names, or its id if the report lacks it. */
  List<String> namesOf(String id) {
    Row row = rows.get(id);
    return row == null ? List.of(id) : row.names();
  }

  @Nullable CellVersions versionsOf(String cell) {
    return versions.get(cell);
  }

  @Nullable Rerun rerunOf(Row row) {
    return reruns.get(row.id());
  }

  /** Returns how many of a cell's results have each outcome, by {@link Outcome#word}. */
  Map<String, Integer> counts(String cell) {
    Map<String, Integer> counts = new HashMap<>();
    for (Row row : rows()) {
      ReportEntry result = row.results().get(cell);
      if (result != null) {
        String word = result.outcome().word();
        counts.put(word, counts.getOrDefault(word, 0) + 1);
      }
    }
    return counts;
  }
}
