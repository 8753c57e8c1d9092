/** Reads and writes Pyodide's lockfiles, and reads {@code pylock.toml}. */
@NullMarked
package io.github.junitpyodide.internal.formats.lock;

import org.jspecify.annotations.NullMarked;
