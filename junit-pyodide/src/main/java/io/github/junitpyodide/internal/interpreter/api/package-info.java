/** Implements the injected {@code Pyodide} and the objects that it returns. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.api;

import org.jspecify.annotations.NullMarked;
