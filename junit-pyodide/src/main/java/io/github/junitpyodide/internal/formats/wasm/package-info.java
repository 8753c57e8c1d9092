/** Reads WebAssembly's binary format. */
@NullMarked
package io.github.junitpyodide.internal.formats.wasm;

import org.jspecify.annotations.NullMarked;
