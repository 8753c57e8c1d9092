/** Brings runtimes and wheels into the cache, through npm, pip, uv and plain downloads. */
@NullMarked
package io.github.junitpyodide.internal.fetch;

import org.jspecify.annotations.NullMarked;
