package io.github.junitpyodide.internal.cli;

import io.github.junitpyodide.internal.run.CellResults;
import io.github.junitpyodide.internal.run.report.Outcome;
import io.github.junitpyodide.internal.run.suite.TestResult;
import io.github.junitpyodide.internal.support.AtomicFiles;
import io.github.junitpyodide.internal.support.Hashes;
import io.github.junitpyodide.internal.support.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The ids of the tests that were red when they last ran, for pytest's {@code --lf} and {@code
 * --ff}. They are kept in the cache, since a run leaves the project as it is.
 */
final class LastFailures {
  private final Path file;
  private final Set<String> ids = new TreeSet<>();

  LastFailures(Path cache, Path project) {
    file = cache.resolve("last-failures").resolve(Hashes.sha256(project.toString()) + ".json");
    try {
      if (Files.exists(file) && Json.read(Files.readAllBytes(file)) instanceof List<?> stored) {
        stored.forEach(id -> ids.add(String.valueOf(id)));
      }
    } catch (IOException | UncheckedIOException damaged) {
      // With no failures known, --lf runs every test.
    }
  }

  List<String> ids() {
    return List.copyOf(ids);
  }

  /**
   * Stores the results of a run. A test that has not run keeps its state, and a test that is red in
   * any cell counts as red.
   */
  void update(List<CellResults> cells) {
    Set<String> before = Set.copyOf(ids);
    for (CellResults cell : cells) {
      for (TestResult result : cell.results()) {
        if (result.outcome() != Outcome.NOT_RUN) {
          ids.remove(result.id());
          ids.remove(result.id().split("::", 2)[0]);
        }
      }
    }
    cells.stream()
        .flatMap(cell -> cell.red().stream())
        .filter(result -> !result.isOfSession())
        .forEach(result -> ids.add(result.id()));
    try {
      if (!ids.equals(before)) {
        AtomicFiles.write(file, Json.write(ids));
      }
    } catch (IOException readOnlyCache) {
      // Ignored: the run's outcome does not depend on this file.
    }
  }
}
