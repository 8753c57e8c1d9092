/** Turns settings into an exact plan: the runtime, the packages in order, and files. */
@NullMarked
package io.github.junitpyodide.internal.plan;

import org.jspecify.annotations.NullMarked;
