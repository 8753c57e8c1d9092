/** Turns what went wrong in the guest into failures, and failures into exceptions. */
@NullMarked
package io.github.junitpyodide.internal.interpreter.failure;

import org.jspecify.annotations.NullMarked;
