package io.github.junitpyodide.internal.coverage;

import java.nio.file.Path;
import java.util.List;

/**
 * What the user wants measured.
 *
 * @param packages import names; none if nothing is measured
 * @param folder where the data files go
 */
public record Coverage(List<String> packages, boolean branch, Path folder) {}
