/** Rewrites a module's legacy exception handling for an engine that lacks it. */
@NullMarked
package io.github.junitpyodide.internal.formats.wasm.lowering;

import org.jspecify.annotations.NullMarked;
