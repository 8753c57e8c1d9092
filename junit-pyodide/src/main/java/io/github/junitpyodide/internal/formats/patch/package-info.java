/** Reads patches and recipes, and applies patches to packages in the host's memory. */
@NullMarked
package io.github.junitpyodide.internal.formats.patch;

import org.jspecify.annotations.NullMarked;
