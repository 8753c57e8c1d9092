package io.github.junitpyodide.internal.interpreter.coverage;

import java.nio.file.Path;
import java.util.List;

/**
 * The user's settings for measuring coverage.
 *
 * @param packages the import names of the packages to measure; empty if coverage is off
 * @param directory where the data files go
 */
public record CoverageOptions(List<String> packages, boolean branch, Path directory) {}
