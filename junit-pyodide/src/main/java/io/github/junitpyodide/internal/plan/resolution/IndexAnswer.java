package io.github.junitpyodide.internal.plan.resolution;

import static java.util.stream.Collectors.joining;

import io.github.junitpyodide.internal.formats.packaging.Requirement;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.wheel.Wheel;
import io.github.junitpyodide.internal.support.Progress;
import io.github.junitpyodide.internal.support.Urls;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the package index gave for a query.
 *
 * @param wheels files in the cache
 * @param origins by canonical name, the server or directory that each wheel came from
 * @param leftOut the optional requirements that no wheel meets
 * @param warnings what the user should know about the choice
 * @param localSources the files and directories on this machine that the answer depends on
 */
record IndexAnswer(
    List<Path> wheels,
    Map<String, String> origins,
    List<String> leftOut,
    List<String> warnings,
    List<Path> localSources) {
  static final IndexAnswer EMPTY =
      new IndexAnswer(List.of(), Map.of(), List.of(), List.of(), List.of());

  IndexAnswer withWarning(String warning) {
    List<String> all = new ArrayList<>(warnings);
    all.add(warning);
    return new IndexAnswer(wheels, origins, leftOut, all, localSources);
  }

  /** The wheels, by canonical name. */
  Map<String, Wheel> open() {
    Map<String, Wheel> opened = new TreeMap<>();
    for (Path file : wheels) {
      Wheel wheel = Wheel.open(file).checked();
      opened.put(wheel.fileName().project(), wheel);
    }
    return opened;
  }

  /** Prints the versions and the warnings. */
  void announce(List<Requirement> requirements, Target target) {
    String asked =
        requirements.stream()
            .filter(requirement -> !leftOut.contains(IndexQuery.withoutExtras(requirement)))
            .map(Requirement::toString)
            .sorted()
            .distinct()
            .collect(joining(", "));
    String versions =
        open().values().stream()
            .map(wheel -> wheel.name() + " " + wheel.version())
            .collect(joining(", "));
    if (!asked.isEmpty()) {
      Progress.sayOnce(
          "Resolved %s for %s: %s"
              .formatted(
                  Urls.redact(asked),
                  target,
                  wheels.isEmpty() ? "nothing from the index" : versions));
    }
    warnings.forEach(Progress::sayOnce);
  }
}
