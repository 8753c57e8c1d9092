package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is newly covered in a file.
 *
 * @param source sent only the first time
 * @param reached each a line number, or the two line numbers of an arc
 */
public record FileCoverage(
    String file, @Nullable MeasuredSource source, List<List<Integer>> reached) {
  /** A file's path below its entry of {@code sys.path}, and its bytes in hexadecimal. */
  public record MeasuredSource(String importPath, String hex) {}
}
