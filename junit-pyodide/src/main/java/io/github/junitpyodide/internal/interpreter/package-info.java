/** Turns a plan into a live Python: protocol, values, streams, limits and restart. */
@NullMarked
package io.github.junitpyodide.internal.interpreter;

import org.jspecify.annotations.NullMarked;
