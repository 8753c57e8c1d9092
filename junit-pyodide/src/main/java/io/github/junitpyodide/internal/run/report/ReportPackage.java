package io.github.junitpyodide.internal.run.report;

import java.util.Arrays;
import java.util.Locale;

/**
 * A package that was installed in a cell.
 *
 * @param source {@code wheel}, {@code distribution}, {@code lockfile} or {@code index}
 * @param location the wheel, lockfile, release or index that supplied the package
 */
public record ReportPackage(
    String cell,
    String name,
    String version,
    String file,
    String sha256,
    String source,
    String location,
    boolean underTest)
    implements Comparable<ReportPackage> {

  /**
   * Compares by name and then by every other field, so that the order of jobs makes no difference
   * to a merged report.
   */
  @Override
  public int compareTo(ReportPackage other) {
    return Arrays.compare(sortKey(), other.sortKey());
  }

  private String[] sortKey() {
    return new String[] {
      name.toLowerCase(Locale.ROOT),
      name,
      version,
      file,
      sha256,
      source,
      location,
      cell,
      String.valueOf(underTest)
    };
  }
}
