package io.github.junitpyodide.internal.plan.resolution;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The package index's answer to a query.
 *
 * @param wheels the wheels' files in the cache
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
}
