/** Starts a guest, passes bytes both ways, interrupts it and kills it. */
@NullMarked
package io.github.junitpyodide.internal.engine;

import org.jspecify.annotations.NullMarked;
