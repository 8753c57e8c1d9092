package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.formats.lock.LockEntry;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.support.Resources;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Recognises the files of Pyodide's distributions by their hashes, without a download. A file's
 * name does not tell its release, since Pyodide builds every package anew for most of them.
 */
public final class Distributions {
  private static final int DIGITS = 8;
  private static final List<DistributionRow> ROWS = load();

  /**
   * One distribution, which several releases may share.
   *
   * @param versions the releases that ship this distribution. The first is chosen for a lockfile
   *     that comes from it.
   * @param hashes the start of each file's SHA-256, with spaces between
   */
  private record DistributionRow(List<String> versions, String hashes) {}

  private Distributions() {}

  private static List<DistributionRow> load() {
    List<DistributionRow> rows = new ArrayList<>();
    for (String line : Resources.text("plan/release/distributions.csv").split("\n", -1)) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] cells = line.strip().split(",", -1);
        rows.add(new DistributionRow(List.of(cells[0].split(" ", -1)), cells[1]));
      }
    }
    return List.copyOf(rows);
  }

  /** Returns every release in the table. */
  static List<String> versions() {
    return ROWS.stream().flatMap(row -> row.versions().stream()).toList();
  }

  /** Returns the known releases whose distribution has the file with this hash. */
  public static List<String> releasesWith(String sha256) {
    return sha256.isEmpty()
        ? List.of()
        : ROWS.stream()
            .filter(row -> row.hashes().contains(sha256.substring(0, DIGITS)))
            .flatMap(row -> row.versions().stream())
            .toList();
  }

  /**
   * Returns the known release that has the lockfile's ABI and shares the most files with the
   * lockfile.
   */
  static Optional<String> releaseOf(Lockfile lockfile) {
    Set<String> locked = new HashSet<>();
    for (LockEntry entry : lockfile.entries().values()) {
      if (!entry.sha256().isEmpty()) {
        locked.add(entry.sha256().substring(0, DIGITS));
      }
    }
    Optional<String> best = Optional.empty();
    int most = 0;
    for (DistributionRow row : ROWS) {
      String version = row.versions().get(0);
      if (Releases.find(version).orElseThrow().target().sharesAbiWith(lockfile.target())) {
        int shared = 0;
        for (String hash : row.hashes().split(" ", -1)) {
          shared += locked.contains(hash) ? 1 : 0;
        }
        if (shared > most) {
          most = shared;
          best = Optional.of(version);
        }
      }
    }
    return best;
  }
}
