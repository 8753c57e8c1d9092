package io.github.junitpyodide.internal.engine;

import java.nio.file.Path;

/**
 * A Pyodide runtime on disk.
 *
 * @param folder holds {@code pyodide.js}, {@code pyodide.mjs}, {@code pyodide.asm.*}, {@code
 *     python_stdlib.zip} and {@code pyodide-lock.json}
 * @param version the Pyodide version, such as {@code 0.29.5}
 * @param fingerprint a hex digest that changes when the bytes of the runtime change
 */
public record Distribution(Path folder, String version, String fingerprint) {}
