package io.github.junitpyodide.internal.plan.release;

import io.github.junitpyodide.internal.plan.spec.RunInputs;

/**
 * The release that has been chosen for a cell.
 *
 * @param inputs the inputs of the cell's spec, with the placeholders in its paths filled in
 */
public record ReleaseChoice(Release release, RunInputs inputs) {}
