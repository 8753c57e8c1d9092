/** Cached files that only save time. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.cache;

import org.jspecify.annotations.NullMarked;
