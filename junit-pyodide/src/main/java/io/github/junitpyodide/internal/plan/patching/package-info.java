/** Finds a spec's patches and recipe, and applies them to planned packages. */
@NullMarked
package io.github.junitpyodide.internal.plan.patching;

import org.jspecify.annotations.NullMarked;
