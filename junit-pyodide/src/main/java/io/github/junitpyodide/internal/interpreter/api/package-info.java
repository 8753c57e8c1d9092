/** Implements the injected {@code Pyodide} and what it hands out. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.api;

import org.jspecify.annotations.NullMarked;
