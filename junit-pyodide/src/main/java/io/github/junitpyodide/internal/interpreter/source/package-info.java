/** Knows where Python's text stands in a user's Java files. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.source;

import org.jspecify.annotations.NullMarked;
