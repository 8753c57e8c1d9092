/** Reads and writes Pyodide's lockfile format. */
@NullMarked
package io.github.junitpyodide.internal.formats.lock;

import org.jspecify.annotations.NullMarked;
