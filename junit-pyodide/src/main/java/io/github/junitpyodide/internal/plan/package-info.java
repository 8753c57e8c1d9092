/**
 * Turns a spec into an exact plan: the runtime, the packages in order, and files. It boots nothing.
 */
@NullMarked
package io.github.junitpyodide.internal.plan;

import org.jspecify.annotations.NullMarked;
