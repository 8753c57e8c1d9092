package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lines or arcs of a file that were covered since the last reply.
 *
 * @param source the file's source, which is sent only the first time that the file is reported
 * @param reached the covered items, each of which is one line number or the two line numbers of an
 *     arc
 */
public record FileCoverage(
    String file, @Nullable MeasuredSource source, List<List<Integer>> reached) {
  /** A file's path below its entry of {@code sys.path}, and its bytes in hexadecimal. */
  public record MeasuredSource(String importPath, String hex) {}
}
