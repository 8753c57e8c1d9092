/** The public API: annotations that run Python test bodies in Pyodide, and what they throw. */
@NullMarked
package io.github.junitpyodide;

import org.jspecify.annotations.NullMarked;
