/** Boots a guest that has no packages yet: from a spare, from a snapshot, or from scratch. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.boot;

import org.jspecify.annotations.NullMarked;
