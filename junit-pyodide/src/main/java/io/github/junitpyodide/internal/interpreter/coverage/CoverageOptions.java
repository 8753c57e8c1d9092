package io.github.junitpyodide.internal.interpreter.coverage;

import java.nio.file.Path;
import java.util.List;

/**
 * What the user wants measured.
 *
 * @param packages import names; none if nothing is measured
 * @param directory where the data files go
 */
public record CoverageOptions(List<String> packages, boolean branch, Path directory) {}
